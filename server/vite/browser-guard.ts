import path from 'node:path'
import { normalizePath, type Plugin } from 'vite'
import { relativeTo } from '../manifest/folders.ts'
import type { Manifest } from '../manifest/index.ts'
import { realPath } from '../manifest/list.ts'
import { modulesOf, pagesOf } from '../manifest/modules.ts'
import type { Project } from './project.ts'

const SERVER_ENTRY_POINTS = /^espalier(?:\/(?:app|middleware|vite|internal))?$|^virtual:espalier\/app/

/** Refuses server code in the browser's module graph, and shows how it got there. */
export function browserGuard(project: Project): Plugin {
  const importerOf = new Map<string, string>()
  const tests = new WeakMap<Manifest, (file: string) => boolean>()

  const chainTo = (id: string | undefined): string[] => {
    const chain: string[] = []
    for (; id !== undefined && path.isAbsolute(id) && !chain.includes(id); id = importerOf.get(id)) chain.unshift(id)
    return chain.map((file) => relativeTo(project.folders.root, file))
  }

  return {
    name: 'espalier:browser-guard',
    enforce: 'pre',
    // Vitest runs tests with a DOM in the client environment, and those may import anything.
    applyToEnvironment: ({ config }) => config.consumer === 'client' && !project.isUnderTest,

    async resolveId(source, importer, options) {
      if (
        !importer ||
        importer.includes('/node_modules/') ||
        importer.endsWith('.html') ||
        ('scan' in options && options.scan)
      )
        return undefined
      const resolved = SERVER_ENTRY_POINTS.test(source) ? undefined : await this.resolve(source, importer, options)
      if (resolved === null) return undefined

      if (!tests.has(project.manifest)) tests.set(project.manifest, serverFileTest(project))
      const file = resolved?.id.replace(/\?.*$/, '')
      if (file !== undefined && !tests.get(project.manifest)!(file)) {
        if (!importerOf.has(resolved!.id)) importerOf.set(resolved!.id, importer)
        return resolved
      }

      const culprit = file === undefined ? source : relativeTo(project.folders.root, file)
      return this.error(
        `Browser code imports ${culprit}, which is server code:\n  ${[...chainTo(importer), culprit].join('\n    imports ')}\n` +
          'Use `import type`, move what both sides need to a file of its own, or return the value from GET.',
      )
    },
  }
}

function serverFileTest(project: Project): (file: string) => boolean {
  const { folders, manifest } = project
  const real = (file: string): string => normalizePath(realPath(project.path(file)) ?? project.path(file))
  const shared = new Set([...pagesOf(manifest.table)].flat(2))
  const files = new Set(
    modulesOf(manifest.table)
      .filter((file) => !shared.has(file))
      .map(real),
  )
  const dirs = [folders.services, folders.middleware, folders.config].map((dir) => `${real(dir)}/`)
  return (file) => files.has(file) || dirs.some((dir) => file.startsWith(dir)) || /\/\.env(?:\.[^/]*)?$/.test(file)
}
