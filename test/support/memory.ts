import { onTestFinished } from 'vitest'
import { resolveFolders } from '../../server/manifest/folders.ts'
import { createManifest } from '../../server/manifest/index.ts'
import { describeProblems } from '../../server/manifest/problem.ts'
import { createApplication, type RawAppOptions } from '../../server/runtime/app/application.ts'
import type { AppSource } from '../../server/runtime/table/source.ts'

/** The manifest of an app that has these files. */
export function manifestOf(files: string[]) {
  const inside = (dir: string) => ({
    files: files.filter((file) => file.startsWith(`${dir}/`)).map((file) => file.slice(dir.length + 1)),
    lookalikes: [],
    cycles: [],
  })
  const named = (file: string) => (files.includes(file) ? file : undefined)
  return createManifest(resolveFolders('/app'), {
    routes: inside('routes'),
    middleware: inside('middleware'),
    services: inside('services'),
    public: inside('public'),
    lifecycle: named('lifecycle.ts'),
    configSchema: named('config/schema.ts'),
    configLoad: named('config/load.ts'),
  })
}

/** An app's source whose modules are the given objects, by file name. */
export function memorySource(modules: Record<string, object>, more: Partial<AppSource> = {}): AppSource {
  const { table, problems } = manifestOf(Object.keys(modules))
  if (problems.length > 0) throw new Error(describeProblems(problems))
  const nowhere = '/no-such-folder'
  return {
    table,
    load: async (file) => modules[file] as Record<string, unknown>,
    mode: 'script',
    name: 'sample',
    configDir: nowhere,
    envDir: nowhere,
    publicDir: nowhere,
    pageTags: () => ({ styles: [], preloads: [] }),
    ...more,
  }
}

/**
 * The real runtime without Vite, for quick tests: `memoryApp({ 'routes/index.ts': { GET: () => 1 } })`.
 * It is silent, listens on a free port if asked to, and stops when the test ends.
 */
export async function memoryApp(
  modules: Record<string, object>,
  options: RawAppOptions = {},
  more?: Partial<AppSource>,
) {
  const given = (options.config ?? {}) as { server?: object; logging?: object }
  const config = { ...given, server: { port: 0, ...given.server }, logging: { level: 'silent', ...given.logging } }
  const app = await createApplication(memorySource(modules, more), { ...options, config })
  onTestFinished(() => app.stop())
  return app
}
