import fs from 'node:fs'
import path from 'node:path'
import { resolveConfig, type InlineConfig, type ResolvedConfig } from 'vite'
import { describeProblems } from '../manifest/problem.ts'
import { projectOf, type Project } from '../vite/project.ts'
import { CommandError } from './command.ts'

const CONFIG_FILES = ['ts', 'js', 'mts', 'mjs', 'cts', 'cjs'].map((extension) => `vite.config.${extension}`)

/** Vite as a compiler only: no port, no watcher, and no bundling of the browser's dependencies. */
export const HEADLESS: InlineConfig = {
  // Failures reach the command as errors, which it prints once.
  logLevel: 'silent',
  server: { middlewareMode: true, ws: false, hmr: false, watch: null, preTransformRequests: false },
  plugins: [
    {
      name: 'espalier:headless',
      configResolved({ environments }) {
        // Bundling would also rewrite the cache under a dev server that is running.
        for (const { optimizeDeps, dev } of Object.values(environments)) {
          Object.assign(optimizeDeps, { noDiscovery: true, include: [] })
          dev.warmup = []
        }
      },
    },
  ],
}

/** Moves from a sub-folder up to the app's own, as `npm run` does. It never leaves the package. */
export function enterApp(): void {
  const holds = (dir: string, name: string): boolean => fs.existsSync(path.join(dir, name))
  for (let dir = process.cwd(); ; dir = path.dirname(dir)) {
    if (CONFIG_FILES.some((name) => holds(dir, name))) return process.chdir(dir)
    if (holds(dir, 'package.json') || dir === path.dirname(dir)) return
  }
}

/** The app in the working directory. Reading its Vite config brings `.espalier/` up to date. */
export async function readProject(): Promise<Project> {
  enterApp()
  return projectIn(await resolveConfig(HEADLESS, 'serve'))
}

export function projectIn(config: ResolvedConfig): Project {
  const project = projectOf(config)
  if (project) return project
  throw new CommandError(
    config.configFile
      ? `${config.configFile} does not use Espalier. Add espalier() from 'espalier/vite' to its plugins.`
      : `${process.cwd()} has no vite.config.ts. Run this in an app's folder, or name one with --root.`,
  )
}

export function checkTree({ manifest: { problems } }: Project): void {
  if (problems.length > 0) throw new CommandError(describeProblems(problems))
}
