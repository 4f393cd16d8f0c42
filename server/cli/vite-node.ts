import { fileURLToPath } from 'node:url'
import { createServer, normalizePath } from 'vite'
import { ViteNodeRunner } from 'vite-node/client'
import { ViteNodeServer } from 'vite-node/server'
import { installSourcemapsSupport } from 'vite-node/source-map'
import type { AppSource } from '../runtime/app/source.ts'
import type { Module } from '../runtime/routing/table.ts'
import type { Project } from '../vite/project.ts'
import { checkTree, HEADLESS, projectIn } from './project.ts'

/** Node loads the framework, even a linked copy, so that the command and the app share one. */
const OWN = new RegExp(`^${normalizePath(fileURLToPath(new URL('..', import.meta.url))).replace(/[^\w/]/g, '\\$&')}`)

/**
 * The app in the working directory, with vite-node to load its modules. The Vite server is never closed: it holds
 * nothing that keeps the process alive, and a script's app loads a route on its first request.
 */
export async function openSource(): Promise<{ project: Project; source: AppSource }> {
  const server = await createServer(HEADLESS)
  const project = projectIn(server.config)
  checkTree(project)
  const compiler = new ViteNodeServer(server, { deps: { external: [OWN] } })
  installSourcemapsSupport({ getSourceMap: (file) => compiler.getSourceMap(file) })
  const runner = new ViteNodeRunner({
    root: server.config.root,
    base: server.config.base,
    fetchModule: (id) => compiler.fetchModule(id),
    resolveId: (id, importer) => compiler.resolveId(id, importer),
  })
  // vite-node would make `import.meta.env` a view of `process.env`, which is not what the app sees under Vite.
  const env = { ...server.config.env, SSR: true }
  runner.prepareContext = (context) => {
    Object.assign(context.__vite_ssr_import_meta__ as object, { env })
    return context
  }
  // This sets the globals of Vite's `define`.
  await runner.executeId('/@vite/env')

  const source: AppSource = {
    table: project.manifest.table,
    // By its id, a file is the same module here as where another imports it, through a symlink too.
    load: async (file) => {
      const path = project.path(file)
      return (await runner.executeFile((await compiler.resolveId(path))?.id ?? path)) as Module
    },
    mode: 'script',
    pageTags: () => ({ head: '', body: '' }),
    ...project.places,
  }
  return { project, source }
}
