import { createHash } from 'node:crypto'
import { escape as escapeGlob } from 'glob'
import type { Plugin } from 'vite'
import { literal } from '../generate/source.ts'
import { pagesOf } from '../manifest/modules.ts'
import { STYLES_EVENT } from '../shared/wire.ts'
import { UPDATE_EVENT } from './dev/errors.ts'
import { devStyles } from './dev/page-styles.ts'
import type { Project } from './project.ts'

export const ENTRY_PREFIX = '/@espalier/page/'
/** Sent in dev when server code has changed, so that open pages fetch their data again. */
export const SERVER_UPDATE_EVENT = 'espalier:server-update'

/** Added to Vite's client. A page that is not hydrated has no other script, and no module that an update could reach. */
const RELOAD = `
if (globalThis.document?.querySelector('script[data-espalier-reload]'))
  createHotContext('/@espalier/reload').on(${literal(UPDATE_EVENT)}, () => location.reload())
`

/** The id of the browser's entry module for a page. It is a hash, since a file's name may not fit in a URL. */
export function entryOf(page: string): string {
  return `${ENTRY_PREFIX}${createHash('sha256').update(page).digest('hex').slice(0, 12)}.js`
}

/** Gives each page an entry module of its own, so that it loads only its own scripts and styles. */
export function pages(project: Project): Plugin {
  const filter = { id: /^\0?\/@espalier\/page\// }
  return {
    name: 'espalier:pages',
    enforce: 'pre',

    config() {
      const files = [...new Set([...pagesOf(project.manifest.table)].flat(2))]
      // Naming the browser's code up front spares a reload when Vite meets a new dependency.
      const include = files.length > 0 ? ['react', 'react-dom/client'] : []
      return { optimizeDeps: { entries: files.map((file) => escapeGlob(file)), include, exclude: ['espalier'] } }
    },

    configureServer({ environments: { client } }) {
      if (!project.options.navigation) return
      client.hot.on(STYLES_EVENT, (entry: unknown, tab) => {
        if (![...pagesOf(project.manifest.table).keys()].map(entryOf).includes(entry as string)) return
        // A file that does not compile has been reported by Vite.
        devStyles(client, entry as string).then(
          (styles) => tab.send(STYLES_EVENT, [entry, ...styles.map(({ id }) => id)]),
          () => {},
        )
      })
    },

    resolveId: { filter, handler: (id) => id },

    transform: {
      filter: { id: /\/vite\/dist\/client\/client\.mjs/ },
      handler: (code) => ({ code: code + RELOAD, map: null }),
    },

    load: {
      filter,
      handler(id) {
        const [page, layouts] = [...pagesOf(project.manifest.table)].find(([file]) => entryOf(file) === id) ?? []
        if (!page || !layouts) return 'location.reload()'
        const { command, plugins } = this.environment.config
        const refreshes = command === 'serve' && plugins.some(({ name }) => name === 'vite:react-virtual-preamble')
        const components = `{ page: Page, layouts: [${layouts.map((_, index) => `Layout${index}`).join(', ')}] }`
        const [imports, start] = project.options.navigation
          ? routed(components, command === 'serve')
          : plain(components)
        return [
          refreshes ? "import '@vitejs/plugin-react/preamble'" : '',
          "import React from 'react'",
          "import { hydrateRoot } from 'react-dom/client'",
          imports,
          // Outermost first, so that a page's styles come after those of its layouts.
          ...layouts.map((layout, index) => `import Layout${index} from ${literal(project.path(layout))}`),
          `import Page from ${literal(project.path(page))}`,
          start,
        ].join('\n')
      },
    },
  }
}

/** An entry's imports from the framework, and its last lines. */
type Ending = [imports: string, start: string]

function plain(components: string): Ending {
  return [
    "import { hydrate } from 'espalier/internal/hydrate'",
    `hydrate(React, hydrateRoot, ${components})
import.meta.hot?.on(${literal(SERVER_UPDATE_EVENT)}, () => location.reload())`,
  ]
}

/** The router imports the entries of later pages for their components alone. */
function routed(components: string, isDev: boolean): Ending {
  const styles = isDev ? 'devStyles' : 'linkedStyles'
  return [
    `import { ${styles}, refresh, start } from 'espalier/internal/router'`,
    `const components = ${components}
export default components
if (start(React, hydrateRoot, components, ${styles}${isDev ? '(import.meta.hot)' : ''}, (url) => import(/* @vite-ignore */ url)))
  import.meta.hot?.on(${literal(SERVER_UPDATE_EVENT)}, () => refresh().catch(() => {}))`,
  ]
}
