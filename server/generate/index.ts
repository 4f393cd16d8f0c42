import fs from 'node:fs'
import path from 'node:path'
import { GENERATED, type Folders } from '../manifest/folders.ts'
import { scan, type Manifest } from '../manifest/index.ts'
import { pagesOf } from '../manifest/modules.ts'
import { describeTable } from '../runtime/table/manifest.ts'
import { appTypes, importTypes } from './app-types.ts'
import { clientTypes } from './client-types.ts'
import { fileTypes } from './file-types.ts'
import { importsModule, reactModule, refusedModule, routerModule } from './router.ts'
import { TYPES } from './type-source.ts'
import { Writer, type Files } from './writer.ts'

/** The content of `.espalier/`. */
export function generate({ table, problems }: Manifest): Files {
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
    ['manifest.json', `${JSON.stringify(describeTable(table), undefined, 2)}\n`],
    [`${TYPES}/_app.d.ts`, appTypes(table)],
    [`${TYPES}/_client.d.ts`, clientTypes(table)],
    [`${TYPES}/_imports.d.ts`, importTypes()],
    ...fileTypes(table),
  ])
}

/** Gives a function that scans the app and brings `.espalier/` up to date. Its result is a new object only after a change. */
export function createSync(folders: Folders): () => Manifest {
  const dir = path.join(folders.root, GENERATED)
  const writer = new Writer(dir)
  let last: { manifest: Manifest; json: string } | undefined
  return () => {
    const manifest = scan(folders)
    const json = JSON.stringify(manifest)
    if (json === last?.json && fs.existsSync(dir)) return last.manifest
    // A refused tree keeps its last types, so that one misplaced file does not turn the whole editor red.
    writer.write(generate(manifest), manifest.problems.length === 0)
    last = { manifest, json }
    return manifest
  }
}
