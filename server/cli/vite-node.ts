import { isBuiltin } from 'node:module'
import { createServer } from 'vite'
import { ViteNodeRunner } from 'vite-node/client'
import { ViteNodeServer } from 'vite-node/server'
import { installSourcemapsSupport } from 'vite-node/source-map'
import type { AppSource } from '../runtime/table/source.ts'
import type { Module } from '../runtime/table/table.ts'
import { OWN } from '../vite/ids.ts'
import { packagesOf } from '../vite/packages/index.ts'
import type { Project } from '../vite/project.ts'
import { checkTree, enterApp, HEADLESS, projectIn } from './project.ts'

/** How many files compile at the same time. Each holds a file descriptor while it is read. */
const BATCH = 64

export interface OpenApp {
  project: Project
  source: AppSource
  /** Compiles every route side by side and runs none. `load` alone would wait for Vite's threads at each file. */
  compileRoutes: () => Promise<void>
}

/**
 * The app in the working directory, with vite-node to load its modules. The Vite server is never closed: it holds
 * nothing that keeps the process alive, and a script's app loads a route on its first request.
 */
export async function openSource(): Promise<OpenApp> {
  enterApp()
  const server = await createServer(HEADLESS)
  const project = projectIn(server.config)
  checkTree(project)
  const compiler = new ViteNodeServer(server)
  // Node loads what it does in dev. That includes the framework, even a linked copy, so the command and the app share one.
  const packages = packagesOf(server.config)
  compiler.shouldExternalize = async (id) =>
    (isBuiltin(id) || /^(?:data|https?):/.test(id) || id.startsWith(OWN) || packages.isExternal(id)) && id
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

  // By its id, a file is the same module here as where another imports it, through a symlink too.
  const ids = new Map<string, string>()
  const idOf = async (file: string): Promise<string> => {
    const path = project.path(file)
    if (!ids.has(file)) ids.set(file, (await compiler.resolveId(path))?.id ?? path)
    return ids.get(file)!
  }

  const compileRoutes = async (): Promise<void> => {
    const files = project.manifest.table.routes.map(({ file }) => file)
    // A file that fails here fails again as it loads, and is reported then.
    while (files.length > 0)
      await Promise.allSettled(files.splice(0, BATCH).map(async (file) => compiler.fetchModule(await idOf(file))))
  }

  const source: AppSource = {
    table: project.manifest.table,
    load: async (file) => (await runner.executeFile(await idOf(file))) as Module,
    mode: 'script',
    pageTags: () => ({ styles: [], preloads: [] }),
    ...project.places,
  }
  return { project, source, compileRoutes }
}
