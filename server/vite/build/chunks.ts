import type { Plugin, Rolldown } from 'vite'
import { importedBy, importsOf } from '../../generate/router.ts'
import { literal } from '../../generate/source.ts'
import { GENERATED } from '../../manifest/folders.ts'
import { VirtualIds } from '../ids.ts'
import type { Project } from '../project.ts'

/** Up to this many routes, a file for each costs nothing that shows. */
const UNPACKED_ROUTES = 100
const PACK_SIZE = 100

/** For each pack, by its number, the module that imports its routes. */
const PACK = new VirtualIds<number>('pack')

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
    // Node reads each character twice at start: to compile it, and for the source map.
    comments: { legal: true, annotation: true, jsdoc: false },
  }
  if (packsOf(project).length === 0) return { output }

  const names = new Map(
    packsOf(project).flatMap((files, pack) =>
      [PACK.idOf(pack), ...files.map((file) => project.path(file))].map((id) => [id, `routes-${pack}`] as const),
    ),
  )
  const groups = [{ debugName: 'routes', name: (id: string) => names.get(id) ?? null }]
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

/** The route files of each pack, in the order of the table. A small app has no packs. */
function packsOf(project: Project): string[][] {
  const files = project.manifest.table.routes.map(({ file }) => file)
  const length = files.length > UNPACKED_ROUTES ? Math.ceil(files.length / PACK_SIZE) : 0
  return Array.from({ length }, (_, pack) => files.slice(pack * PACK_SIZE, (pack + 1) * PACK_SIZE))
}

/** Moves each route's import from `modules.ts` into its pack, so that a start need not compile them all. */
export function packImports(project: Project): Plugin {
  return {
    name: 'espalier:packs',
    apply: 'build',
    enforce: 'pre',
    resolveId: { filter: PACK.filter, handler: (id) => id },
    load: {
      filter: { id: [PACK.filter.id, /\/modules\.ts$/] },
      handler(id) {
        const packs = packsOf(project)
        const pack = PACK.read(id)
        if (pack !== undefined) return `export default ${importsOf(new Set(packs[pack]), (file) => project.path(file))}`
        if (packs.length === 0 || id !== project.path(`${GENERATED}/modules.ts`)) return undefined
        const packed = new Set(packs.flat())
        return `import table from './router.ts'
const modules = ${importsOf(importedBy(project.manifest.table).filter((file) => !packed.has(file)))}
const packs = [${packs.map((_, index) => `() => import(${literal(PACK.idOf(index))})`).join(', ')}]
table.routes.forEach(({ file }, index) => {
  modules[file] = async () => (await packs[Math.floor(index / ${PACK_SIZE})]()).default[file]()
})
export default modules
`
      },
    },
  }
}
