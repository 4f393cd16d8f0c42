import { escape as escapeGlob } from 'glob'
import { normalizePath, type Plugin } from 'vite'
import { GENERATED } from '../../manifest/folders.ts'
import type { Project } from '../project.ts'
import type { Chosen } from './address.ts'
import type { Session } from './session.ts'

/** Serves the app from `vite`. Vitest and vite-node also make a Vite server, but never listen, so nothing starts there. */
export function dev(project: Project): Plugin {
  let chosen: Chosen = {}
  /** By the server's ssr environment, since an inline plugin is shared by the servers before and after a restart. */
  const sessions = new WeakMap<object, () => Session | undefined>()

  return {
    name: 'espalier:dev',
    enforce: 'pre',
    apply: (_, { command, isPreview }) => command === 'serve' && !isPreview,

    config({ server = {} }) {
      chosen = { port: server.port, host: server.host }
      const generated = project.path(GENERATED)
      return {
        server: {
          // Vite's CORS layer would answer the app's preflights.
          cors: false,
          strictPort: server.strictPort ?? true,
          ...(server.open === true && { open: `${project.base}/` }),
          ...(server.watch !== null && {
            watch: {
              ignored: [
                (file: string) => `${normalizePath(file)}/`.startsWith(`${generated}/`),
                // Vite ignores every folder of this name, but here it is a URL like any other.
                `!${escapeGlob(project.path(project.folders.routes))}/**/test-results{,/**}`,
              ],
            },
          }),
        },
      }
    },

    async configureServer(server) {
      if (project.isUnderTest) return
      // This brings in the whole runtime, which a build has no use for.
      const { attach } = await import('./attach.ts')
      sessions.set(server.environments.ssr, await attach(server, project, chosen))
    },

    load(id) {
      sessions.get(this.environment)?.()?.runner.willRead(id.replace(/\?.*$/, ''))
    },

    hotUpdate: {
      order: 'post',
      handler({ file, modules }) {
        // The copy of a stylesheet that was inlined in the HTML has no importer, so it would force a full reload.
        if (this.environment.name === 'client') return modules.filter(({ url }) => !/[?&]direct\b/.test(url))
        const session = sessions.get(this.environment)?.()
        if (!session) return undefined
        // Other plugins name modules that depend on the file without importing it.
        const dependents = modules.flatMap((node) =>
          node.file !== file ? [node] : node.id === null ? [...node.importers] : [],
        )
        for (const node of dependents) if (node.file) session.runner.mark(node.file)
        if (dependents.length > 0) session.reloader.schedule(false)
        // Vite's own answer to an edit is to run every server module again.
        return []
      },
    },
  }
}
