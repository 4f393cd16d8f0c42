import { isCSSRequest, type Plugin } from 'vite'
import { literal } from '../generate/source.ts'
import { VITE_PREFIX } from '../shared/places.ts'
import { dependsOn, findPackage, productionDependencies, readPackageJson } from './packages/package-json.ts'
import type { Project } from './project.ts'

// vite-node crashes on a virtual id that does not end in `.ts`.
const ENTRY_ID = /virtual:espalier\/base\/(\w+)\.ts$/
/** A `url()` from the root, up to its query or fragment. */
const CSS_URL = /(\burl\(\s*)(?:(["'])(\/(?!\/)(?:(?!\2)[^?#\n])+)|(\/(?!\/)[^?#\s)]+))/gi

/** The entry points that make URLs. Each app has its own copy, since one process may hold apps with different bases. */
const ENTRIES: Record<string, (base: string) => string> = {
  page: (base) => `import { href as fromRoot } from 'espalier/internal/page'
export * from 'espalier/internal/page'
export const href = (path, options) => ${literal(base)} + fromRoot(path, options)
`,
  client: (base) => `import { clientBelow } from 'espalier/internal/client'
export const createClient = (options) => clientBelow(${literal(base)}, options)
`,
}

/** Brings the base to the app's own code. An app without one needs none of this. */
export function basePlugins(project: Project): Plugin[] {
  return project.base ? [entries(project), cssUrls(project)] : []
}

function entries(project: Project): Plugin {
  const filter = { id: ENTRY_ID }
  return {
    name: 'espalier:base',
    enforce: 'pre',
    // Only an alias is looked at before Vite decides that a package is external.
    config: () => ({
      resolve: {
        alias: Object.keys(ENTRIES).map((name) => ({
          find: new RegExp(`^espalier/${name}$`),
          replacement: `virtual:espalier/base/${name}.ts`,
        })),
        // Node would give these the entry points without the base. The build compiles them anyway.
        noExternal: packagesOnEspalier(project.folders.root),
      },
    }),
    resolveId: { filter, handler: (id) => `\0${ENTRY_ID.exec(id)![0]}` },
    load: { filter, handler: (id) => ENTRIES[ENTRY_ID.exec(id)![1]!]?.(project.base) },
  }
}

function packagesOnEspalier(root: string): string[] {
  const names = [...productionDependencies(root), ...Object.keys(readPackageJson(root).devDependencies ?? {})]
  return names.filter((name) => {
    const folder = findPackage(name, root)
    return folder && dependsOn(folder, 'espalier')
  })
}

/** `url(/logo.svg)` imports a public file. This runs on compiled CSS, so it also sees what Sass or `@import` brought in. */
function cssUrls(project: Project): Plugin {
  return {
    name: 'espalier:base-css',
    transform: {
      filter: { code: /url\(/i },
      handler(code, id) {
        if (!isCSSRequest(id) || /[?&](?:raw|url)\b/.test(id)) return undefined
        const { folders, manifest, base } = project
        const replaced = code.replace(CSS_URL, (text, start: string, quote = '', quoted?: string, bare?: string) => {
          const url = quoted ?? bare!
          if (url.includes(VITE_PREFIX)) return text
          const name = nameOf(url)
          // The file may be added or removed while the dev server runs.
          this.addWatchFile(project.path(`${folders.public}/${name}`))
          return manifest.table.publicFiles.includes(name) ? `${start}${quote as string}${base}${url}` : text
        })
        return replaced === code ? undefined : { code: replaced, map: null }
      },
    },
  }
}

function nameOf(url: string): string {
  try {
    return decodeURIComponent(url.slice(1))
  } catch {
    return url.slice(1)
  }
}
