import path from 'node:path'
import type { Plugin, Rolldown } from 'vite'
import { withoutQuery } from '../ids.ts'
import { isStylesheet, stylesInOrder, type Imports } from '../styles.ts'

/**
 * Left alone, the bundler joins stylesheets by the scripts that they travel with, which changes their order. Here they
 * share a file only where every page has them side by side, so each page can list its files in its own order.
 */
export class BuiltStyles {
  /** The stylesheets of each entry module. */
  readonly #lists = new Map<string, string[]>()
  /** The built files of each stylesheet. */
  readonly #files = new Map<string, string[]>()

  /** An entry's CSS files, in order. `others` are those of its chunks, which a plugin may have added to. */
  filesOf(entry: string, others: string[]): string[] {
    const known = new Set([...this.#files.values()].flat())
    const own = (this.#lists.get(entry) ?? []).flatMap((id) => this.#files.get(id) ?? [])
    return [...new Set([...own, ...others.filter((file) => !known.has(file))])]
  }

  plugins(): Plugin[] {
    const lists = this.#lists
    const files = this.#files
    let groups = new Map<string, string>()
    const where = { apply: 'build', applyToEnvironment: ({ name }) => name === 'client' } satisfies Partial<Plugin>
    const split: Plugin = {
      name: 'espalier:styles',
      ...where,

      buildEnd() {
        const imports = new Map<string, Imports>()
        const entries: string[] = []
        for (const id of this.getModuleIds()) {
          const info = this.getModuleInfo(id)
          if (info) imports.set(id, { eager: info.importedIds, lazy: info.dynamicallyImportedIds })
          if (info?.isEntry) entries.push(id)
        }
        for (const entry of entries)
          lists.set(
            entry,
            stylesInOrder(entry, (id) => imports.get(id)),
          )
        const alone = [...imports.values()].flatMap(({ lazy }) => lazy.filter(isStylesheet).map((id) => [id]))
        groups = groupsOf([...lists.values(), ...alone])
      },

      outputOptions({ manualChunks, ...options }) {
        const given = typeof options.codeSplitting === 'object' ? options.codeSplitting : {}
        const own = {
          debugName: 'styles',
          name: (id: string) => groups.get(id) ?? null,
          priority: 1e9,
          minSize: 0,
          minShareCount: 1,
        }
        // The bundler reads only one of the two options.
        const manual: Rolldown.CodeSplittingGroup[] = manualChunks
          ? [{ debugName: 'manualChunks', name: (id, context) => manualChunks(id, context) }]
          : []
        return { ...options, codeSplitting: { ...given, groups: [own, ...(given.groups ?? manual)] } }
      },

      // Vite is about to remove the chunks that hold only styles.
      generateBundle: {
        order: 'pre',
        handler(_, bundle) {
          for (const chunk of Object.values(bundle)) {
            if (chunk.type !== 'chunk') continue
            for (const id of chunk.moduleIds.filter(isStylesheet))
              files.set(id, [...(chunk.viteMetadata?.importedCss ?? [])])
          }
        },
      },
    }
    // A page lists its lazy parts' styles itself. Vite would add those of other pages that share a chunk with them.
    const unlink: Plugin = {
      name: 'espalier:listed-styles',
      enforce: 'post',
      ...where,
      generateBundle(_, bundle) {
        const listed = new Set([...files.values()].flat())
        for (const chunk of Object.values(bundle)) {
          if (chunk.type !== 'chunk' || chunk.moduleIds.some(isStylesheet)) continue
          const css = chunk.viteMetadata?.importedCss
          for (const file of css ?? []) if (listed.has(file)) css!.delete(file)
        }
      },
    }
    return [split, unlink]
  }
}

/** Gives each stylesheet the name of its file. It joins the one before it if no list has either without the other. */
export function groupsOf(lists: string[][]): Map<string, string> {
  const before = new Map<string, Set<string | undefined>>()
  const after = new Map<string, Set<string | undefined>>()
  for (const list of lists) {
    for (const [index, id] of list.entries()) {
      before.set(id, (before.get(id) ?? new Set()).add(list[index - 1]))
      after.set(id, (after.get(id) ?? new Set()).add(list[index + 1]))
    }
  }
  const groups = new Map<string, string>()
  const uses = new Map<string, number>()
  for (const [id, [previous, ...others]] of [...before].map(([id, set]) => [id, [...set]] as const)) {
    if (previous !== undefined && others.length === 0 && after.get(previous)!.size === 1) {
      groups.set(id, groups.get(previous)!)
      continue
    }
    const name = path
      .basename(withoutQuery(id))
      .replace(/\.\w+$/, '')
      .replace(/[^\w-]/g, '_')
    const count = (uses.get(name) ?? 0) + 1
    uses.set(name, count)
    groups.set(id, count === 1 ? name : `${name}.${count}`)
  }
  return groups
}
