import fs from 'node:fs'
import path from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { GENERATED, type Folders } from '../manifest/folders.ts'
import { createManifest, type Manifest } from '../manifest/index.ts'
import { list } from '../manifest/list.ts'
import { pagesOf } from '../manifest/modules.ts'
import { describeTable } from '../runtime/table/manifest.ts'
import { appTypes, importTypes } from './app-types.ts'
import { clientTypes } from './client-types.ts'
import { fileTypes } from './file-types.ts'
import { importsModule, reactModule, refusedModule, routerModule } from './router.ts'
import { TYPES } from './type-source.ts'
import { Writer, type Files } from './writer.ts'

/** What an app runs from. */
function modules({ table, problems }: Manifest): Files {
  if (problems.length > 0) {
    return new Map([
      ['router.ts', refusedModule(problems)],
      ['modules.ts', 'export default {}\n'],
    ])
  }
  return new Map([
    ['.gitignore', '*\n'],
    ['router.ts', routerModule(table)],
    ['modules.ts', importsModule(table)],
    ...(pagesOf(table).size > 0 ? [['react.ts', reactModule()] as const] : []),
  ])
}

/** The content of `.espalier/`. */
export function generate(manifest: Manifest): Files {
  const { table, problems } = manifest
  if (problems.length > 0) return modules(manifest)
  return new Map([
    ...modules(manifest),
    ['manifest.json', `${JSON.stringify(describeTable(table), undefined, 2)}\n`],
    [`${TYPES}/_app.d.ts`, appTypes(table)],
    [`${TYPES}/_client.d.ts`, clientTypes(table)],
    [`${TYPES}/_imports.d.ts`, importTypes()],
    ...fileTypes(table),
  ])
}

/** Up to this many routes, writing everything takes no time that shows. */
const SMALL_APP = 200

/** With `modules`, a large app gets only what it runs from, and the rest is left to the next call. */
export type Sync = (extent?: 'all' | 'modules') => Manifest

/** Gives a function that scans the app and brings `.espalier/` up to date. Its result is a new object only after a change. */
export function createSync(folders: Folders): Sync {
  const dir = path.join(folders.root, GENERATED)
  const writer = new Writer(dir)
  let last: { manifest: Manifest; names: string } | undefined
  let written: { manifest: Manifest; extent: string } | undefined

  const scan = (): Manifest => {
    const listing = list(folders)
    const names = JSON.stringify(listing)
    if (names === last?.names) return last.manifest
    const manifest = createManifest(folders, listing)
    last = { manifest: last && isDeepStrictEqual(manifest, last.manifest) ? last.manifest : manifest, names }
    return last.manifest
  }

  return (wanted = 'all') => {
    const manifest = scan()
    const extent = manifest.table.routes.length > SMALL_APP ? wanted : 'all'
    if (manifest === written?.manifest && [extent, 'all'].includes(written.extent) && fs.existsSync(dir))
      return manifest
    if (extent === 'modules') writer.write(modules(manifest), false)
    // A refused tree keeps its last types, so that one misplaced file does not turn the whole editor red.
    else writer.write(generate(manifest), manifest.problems.length === 0)
    written = { manifest, extent }
    return manifest
  }
}
