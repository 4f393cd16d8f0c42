import type { Plugin } from 'vite'
import { literal } from '../../generate/source.ts'
import { GENERATED } from '../../manifest/folders.ts'
import { sourceModule } from '../modules.ts'
import type { Project } from '../project.ts'
import { runRouterModule } from '../table.ts'
import type { ClientOutput } from './client.ts'

const PREFIX = 'virtual:espalier/build/'

/** The files of `dist/server/` that people run or import, and the one for `espalier check`. */
export const ENTRIES: Record<string, string> = {
  index: `${PREFIX}index`,
  app: `${PREFIX}app`,
  modules: `${PREFIX}modules`,
}

/** Lists the files under Vite's prefix. It is no part of the bundle, since the server's own build adds to it. */
export const ASSET_LIST = 'assets.json'

/** Source maps apply only to what is loaded after they are switched on, so an entry holds nothing but this. */
const START = `process.setSourceMapsEnabled(true)
const server = () => import('${PREFIX}server')
`

export function entries(project: Project, tags: () => ClientOutput['tags']): Plugin {
  // Each file's name has a hash of its content, so every replica of one build has the same.
  const build = (): string => JSON.stringify(project.buildName(tags())) ?? 'undefined'
  const sources: Record<string, () => string> = {
    index: () => `${START}server().then(({ run }) => run(import.meta.url))`,
    app: () => `${START}export const createApp = async (options) => (await server()).create(import.meta.url, options)`,
    modules: () => `${START}export const open = async () => (await server()).modules`,
    server: () => `import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { createApplication, main } from 'espalier/internal'
const tags = ${literal(tags())}
${sourceModule(project, `{ mode: 'build', name: ${literal(project.name)}, base: ${literal(project.base)}, build: ${build()}, pageTags: (page) => tags[page] }`)}
function sourceAt(entry) {
  const dir = (name) => fileURLToPath(new URL('../' + name, entry))
  const assetFiles = JSON.parse(readFileSync(dir('server/${ASSET_LIST}'), 'utf8'))
  return { ...source, assetFiles, configDir: dir('config'), publicDir: dir('public'), compressedDir: dir('compressed'), envDir: process.cwd() }
}
export { modules }
export const run = (entry) => main(sourceAt(entry))
export const create = (entry, options) => createApplication(sourceAt(entry), options)
`,
  }
  const filter = { id: /virtual:espalier\/build\// }
  return {
    name: 'espalier:entries',
    apply: 'build',
    enforce: 'pre',
    resolveId: { filter, handler: (id) => `\0${id.slice(id.indexOf(PREFIX))}` },
    load: {
      filter: { id: [filter.id, /\/router\.ts$/] },
      handler(id) {
        if (id.startsWith('\0')) return sources[id.slice(PREFIX.length + 1)]?.()
        if (id !== project.path(`${GENERATED}/router.ts`)) return undefined
        // As one string, a large table is quicker to bundle and to load than as ten thousand lines of code.
        return `export default JSON.parse(${literal(JSON.stringify(runRouterModule(id)))})`
      },
    },
  }
}
