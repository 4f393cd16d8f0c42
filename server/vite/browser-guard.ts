import path from 'node:path'
import type { Plugin } from 'vite'
import { relativeTo } from '../manifest/folders.ts'
import { FILE_URL, filesByUrl } from './assets.ts'
import { browserBuiltins, bundledBuiltins, type Chain } from './browser-builtins.ts'
import { ENTRY_PREFIX } from './pages.ts'
import type { Project } from './project.ts'
import { isServerFile } from './server-file.ts'

const SERVER_ENTRY_POINTS = /^espalier(?:\/(?:app|middleware|vite|internal))?$|^virtual:espalier\/app/

/** Refuses server code in the browser's module graph, and shows how it got there. */
export function browserGuard(project: Project): Plugin[] {
  const importerOf = new Map<string, string>()

  const nameOf = (file: string): string => (path.isAbsolute(file) ? relativeTo(project.folders.root, file) : file)

  const chainOf: Chain = (importer, imported, above = (id) => importerOf.get(id)) => {
    const chain: string[] = []
    let id: string | undefined = importer
    for (; id && path.isAbsolute(id) && !id.startsWith(ENTRY_PREFIX) && !chain.includes(id); id = above(id))
      chain.unshift(id)
    return [...chain, imported].map(nameOf).join('\n    imports ')
  }

  const refusal = (importer: string, imported: string): string =>
    `Browser code imports ${nameOf(imported)}, which is server code:\n  ${chainOf(importer, imported)}\n` +
    'Use `import type`, move what both sides need to a file of its own, or return the value from GET.'

  const guard: Plugin = {
    name: 'espalier:browser-guard',
    enforce: 'pre',
    // Vitest runs tests with a DOM in the client environment, and those may import anything.
    applyToEnvironment: ({ config }) => config.consumer === 'client' && !project.isUnderTest,

    async resolveId(source, importer, options) {
      if (importer && source.endsWith('?path')) return this.error(refusal(importer, source))
      if (
        !importer ||
        importer.includes('/node_modules/') ||
        importer.endsWith('.html') ||
        ('scan' in options && options.scan)
      )
        return undefined
      if (SERVER_ENTRY_POINTS.test(source)) return this.error(refusal(importer, source))
      const resolved = await this.resolve(source, importer, options)
      if (!resolved) return undefined

      const file = resolved.id.replace(/\?.*$/, '')
      if (isServerFile(project, file)) return this.error(refusal(importer, file))
      if (!importerOf.has(resolved.id)) importerOf.set(resolved.id, importer)
      return resolved
    },

    // Vite publishes a file that is named by URL without resolving it.
    transform: {
      filter: { code: FILE_URL },
      handler(code, id) {
        for (const file of filesByUrl(code, id)) {
          if (isServerFile(project, file)) this.error(refusal(id, file))
          if (!importerOf.has(file)) importerOf.set(file, id)
        }
      },
    },
  }
  // A worker is built on its own, with plugins of its own.
  return [
    browserBuiltins(project, chainOf),
    bundledBuiltins(project, chainOf, importerOf),
    { ...guard, config: () => ({ worker: { plugins: () => [{ ...guard }] } }) },
  ]
}
