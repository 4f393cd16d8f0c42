import type { Plugin } from 'vite'
import type { FolderOptions } from '../manifest/folders.ts'
import { publicUrls } from './assets.ts'
import { browserGuard } from './browser-guard.ts'
import { build } from './build/index.ts'
import { dev } from './dev/index.ts'
import { modules } from './modules.ts'
import { pages } from './pages.ts'
import { Project, projectPlugin } from './project.ts'

export type { FolderOptions as EspalierOptions }

/** Turns the app's `routes/`, `middleware/` and `services/` into a server, for `vite`, `vite build` and Vitest. */
export function espalier(options: FolderOptions = {}): Plugin[] {
  const project = new Project(options)
  return [
    projectPlugin(project),
    modules(project),
    publicUrls(project),
    browserGuard(project),
    pages(project),
    dev(project),
    ...build(project),
  ]
}
