import type { Plugin } from 'vite'
import { publicUrls } from './assets.ts'
import { basePlugins } from './base.ts'
import { browserGuard } from './browser-guard.ts'
import { build } from './build/index.ts'
import { dev } from './dev/index.ts'
import { modules } from './modules.ts'
import { readOptions, type EspalierOptions } from './options.ts'
import { pages } from './pages.ts'
import { Project, projectPlugin } from './project.ts'

export type { EspalierOptions }

/** Turns the app's `routes/`, `middleware/` and `services/` into a server, for `vite`, `vite build` and Vitest. */
export function espalier(options: EspalierOptions = {}): Plugin[] {
  const project = new Project(readOptions(options))
  return [
    projectPlugin(project),
    modules(project),
    ...basePlugins(project),
    publicUrls(project),
    browserGuard(project),
    pages(project),
    dev(project),
    ...build(project),
  ]
}
