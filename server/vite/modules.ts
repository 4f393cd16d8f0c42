import path from 'node:path'
import type { Plugin } from 'vite'
import { literal } from '../generate/source.ts'
import { GENERATED, relativeTo } from '../manifest/folders.ts'
import { withoutExtension } from '../manifest/names.ts'
import type { Project } from './project.ts'

// vite-node crashes on a virtual id that does not end in `.ts`.
const APP = 'virtual:espalier/app.ts'
const TYPED = 'virtual:espalier/typed.ts'

/** The imports and fields that every `AppSource` module starts from. */
export function sourceModule(project: Project, fields: string): string {
  return `import { inTurns } from 'espalier/internal'
import table from ${literal(project.path(`${GENERATED}/router.ts`))}
import modules from ${literal(project.path(`${GENERATED}/modules.ts`))}
const source = { table, load: inTurns((file) => modules[file]()), ...${fields} }
`
}

/** The imports that have no file: `espalier/app`, and each file's `./$name`. */
export function modules(project: Project): Plugin {
  return {
    name: 'espalier:modules',
    enforce: 'pre',

    config: (_, { command }) => ({
      // Only an alias is looked at before Vite decides that a package is external.
      resolve: { alias: [{ find: /^espalier\/app$/, replacement: APP }] },
      // Node loads the framework, even a linked copy, so that the dev server and the app share one.
      ...(command === 'serve' && { ssr: { external: ['espalier'] } }),
    }),

    resolveId: {
      filter: { id: [/^\.\/\$[^/]*$/, /virtual:espalier\/(?:app|typed)\.ts$/] },
      async handler(id, importer) {
        if (!id.startsWith('./')) return `\0${id.slice(id.indexOf('virtual:'))}`
        if (!importer || importer.includes('/node_modules/')) return undefined
        const file = importer.replace(/\?.*$/, '')
        const own = `./$${withoutExtension(path.basename(file))}`
        if (id === own || withoutExtension(id) === own) return `\0${TYPED}`
        return (
          (await this.resolve(id, importer)) ??
          this.error(
            `${relativeTo(project.folders.root, file)} imports '${id}', but its own types are in '${own}'. Change the import, or run \`espalier sync --fix\`.`,
          )
        )
      },
    },

    load: {
      filter: { id: /virtual:espalier\/(?:app|typed)\.ts$/ },
      handler(id) {
        if (id.endsWith(TYPED))
          return this.environment.config.consumer === 'client'
            ? 'export {}'
            : "export { middleware, route } from 'espalier'"
        return `import { createApplication } from 'espalier/internal'
${sourceModule(project, `{ ...${literal({ mode: 'script', ...project.places })}, pageTags: () => ({ styles: [], preloads: [] }) }`)}
export const createApp = (options) => createApplication(source, options)
`
      },
    },
  }
}
