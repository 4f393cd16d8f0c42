import type { Rolldown } from 'vite'
import type { Project } from '../project.ts'

/** Up to this many routes, a file for each costs nothing that shows. */
const UNPACKED_ROUTES = 100
const PACK_SIZE = 100

/**
 * How the server is cut into files. A thousand tiny chunks double the build's time and add tens of megabytes to the
 * process, so a large app's routes share files. Each still runs only on its own first use, and fails alone.
 */
export function chunking(project: Project): Rolldown.RolldownOptions {
  const output: Rolldown.OutputOptions = {
    entryFileNames: '[name].js',
    chunkFileNames: 'chunks/[name]-[hash].js',
    // A chunk is imported by URL, where `%` and `#` mean something else.
    sanitizeFileName: (name) => name.replace(/[^\w./-]/g, '_'),
    sourcemapExcludeSources: true,
  }
  const { routes } = project.manifest.table
  if (routes.length <= UNPACKED_ROUTES) return { output }

  const packs = new Map(
    routes.map(({ file }, index) => [project.path(file), `routes-${Math.floor(index / PACK_SIZE)}`]),
  )
  const groups = [{ debugName: 'routes', name: (id: string) => packs.get(id) ?? null }]
  return {
    preserveEntrySignatures: 'allow-extension',
    output: {
      ...output,
      strictExecutionOrder: true,
      keepNames: true,
      codeSplitting: { includeDependenciesRecursively: false, groups },
    },
  }
}
