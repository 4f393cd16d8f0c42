import { isBuiltin } from 'node:module'
import path from 'node:path'
import { normalizePath, type Plugin } from 'vite'
import { withoutQuery } from './ids.ts'
import { installedFolderOf, readPackageJson } from './packages/package-json.ts'
import type { Project } from './project.ts'

/** Gives an import's way from a page, as lines of text. */
export type Chain = (importer: string, imported: string, importerOf?: (id: string) => string | undefined) => string

const CHUNK_IMPORT = /["'](\.\/[^"'/\n]+\.js)["']/g
/** In the empty module that Vite bundles in the place of a built-in. */
const BUNDLED_STUB = /const path = "([^"]+)";\s*console\.warn\(`Module "\$\{path\}" has been externalized/g

/** Warns of each Node built-in in browser code. Vite puts an empty module in its place, which fails only when used. */
export function browserBuiltins(project: Project, chainOf: Chain): Plugin {
  const found: [importer: string, source: string][] = []
  return {
    name: 'espalier:browser-builtins',
    enforce: 'pre',
    applyToEnvironment: ({ config }) => config.consumer === 'client' && !project.isUnderTest,

    resolveId: {
      filter: { id: /^(?:node:)?[a-z][\w/]*$/ },
      async handler(source, importer, options) {
        if (!importer || !isBuiltin(source) || isReplaced(source, importer) || ('scan' in options && options.scan))
          return undefined
        const resolved = await this.resolve(source, importer, options)
        // A package of the same name may stand in for it.
        if (!resolved?.id.includes('__vite-browser-external')) return resolved
        if (this.environment.mode === 'build') found.push([importer, source])
        else this.environment.logger.warnOnce(warning(source, chainOf(importer, source)))
        return resolved
      },
    },

    // Vite's own warning has no chain.
    onLog: (_, { message }) => !message.includes('has been externalized for browser compatibility'),

    // Only the whole graph has the way through packages.
    buildEnd() {
      if (found.length === 0) return
      const importers = new Map<string, string | undefined>()
      for (const id of this.getModuleIds()) if (this.getModuleInfo(id)?.isEntry) importers.set(id, undefined)
      for (const id of importers.keys()) {
        const { importedIds = [], dynamicallyImportedIds = [] } = this.getModuleInfo(id) ?? {}
        for (const next of [...importedIds, ...dynamicallyImportedIds])
          if (!importers.has(next)) importers.set(next, id)
      }
      for (const [importer, source] of found.splice(0))
        this.environment.logger.warnOnce(
          warning(
            source,
            chainOf(importer, source, (id) => importers.get(id)),
          ),
        )
    },
  }
}

/** In dev, Vite bundles a package with no plugin's help, or takes it from its cache. So the result is read. */
export function bundledBuiltins(project: Project, chainOf: Chain, importerOf: Map<string, string>): Plugin {
  /** By each chunk that packages share, one module that imports it. */
  const users = new Map<string, string>()
  return {
    name: 'espalier:bundled-builtins',
    enforce: 'pre',
    apply: 'serve',
    applyToEnvironment: ({ config }) => config.consumer === 'client' && !project.isUnderTest,
    transform: {
      filter: { id: /\/deps\/[^/]+\.js(?:\?|$)/ },
      handler(code, id) {
        const optimizer = this.environment.mode === 'dev' ? this.environment.depsOptimizer : undefined
        if (!optimizer?.isOptimizedDepFile(id)) return
        for (const [, name] of code.matchAll(CHUNK_IMPORT)) {
          const chunk = path.posix.join(path.posix.dirname(withoutQuery(id)), name!)
          if (!users.has(chunk)) users.set(chunk, id)
        }
        for (const [, source = ''] of code.matchAll(BUNDLED_STUB)) {
          if (!isBuiltin(source)) continue
          let top = id
          for (let left = users.size; left > 0 && !importerOf.has(top); left--)
            top = users.get(withoutQuery(top)) ?? top
          const entry = optimizer.metadata.depInfoList.find(({ file }) => file === withoutQuery(top))?.src
          const name = entry ? normalizePath(entry) : top
          const chain = chainOf(name, source, (one) => importerOf.get(one === name ? top : one))
          this.environment.logger.warnOnce(warning(source, chain))
        }
      },
    },
  }
}

function warning(source: string, chain: string): string {
  return (
    `Browser code imports ${source}, which only Node has:\n  ${chain}\n` +
    'Move the code that needs it to a file that no page imports.'
  )
}

/** Whether a package says itself that it does without this module in a browser. */
function isReplaced(source: string, importer: string): boolean {
  const folder = path.isAbsolute(importer) ? installedFolderOf(importer) : undefined
  const browser = folder && readPackageJson(folder).browser
  return typeof browser === 'object' && browser !== null && source in browser
}
