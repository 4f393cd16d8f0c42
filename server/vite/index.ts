import type { Plugin } from 'vite'
import { publicUrls } from './assets.ts'
import { basePlugins } from './base.ts'
import { browserGuard } from './browser-guard.ts'
import { Carried } from './build/carried.ts'
import { build } from './build/index.ts'
import { dev } from './dev/index.ts'
import { modules } from './modules.ts'
import { readOptions, type EspalierOptions } from './options.ts'
import { overrides } from './overrides.ts'
import { commonJs } from './packages/commonjs.ts'
import { defaultTags } from './packages/default-tags.ts'
import { dualViews } from './packages/dual.ts'
import { Packages } from './packages/index.ts'
import { pages } from './pages.ts'
import { paths } from './paths.ts'
import { Project, projectPlugins } from './project.ts'
import { syntax } from './syntax.ts'

export type { EspalierOptions }

/** Turns the app's `routes/`, `middleware/` and `services/` into a server, for `vite`, `vite build` and Vitest. */
export function espalier(options: EspalierOptions = {}): Plugin[] {
  const project = new Project(readOptions(options))
  const packages = new Packages(project)
  const carried = new Carried(project)
  return [
    ...overrides(project),
    ...projectPlugins(project),
    modules(project),
    ...basePlugins(project),
    publicUrls(project),
    ...browserGuard(project),
    paths(project, carried.addPath),
    defaultTags(),
    dualViews(),
    packages.plugin(carried.addPackage),
    commonJs(project),
    syntax(project),
    pages(project),
    dev(project),
    ...build(project, packages, carried),
  ]
}
