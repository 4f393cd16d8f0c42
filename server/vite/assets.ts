import path from 'node:path'
import { normalizePath, type Plugin } from 'vite'
import { literal } from '../generate/source.ts'
import type { Project } from './project.ts'

export const FILE_URL: RegExp = /\bnew\s+URL\(\s*["'`](\.[^"'`$?]*)[^"'`$]*["'`]\s*,\s*import\.meta\.url/
const PUBLIC = '\0espalier:public:'

/** The files that a module names as `new URL('./file', import.meta.url)`. */
export function filesByUrl(code: string, id: string): string[] {
  return [...code.matchAll(new RegExp(FILE_URL, 'g'))].map(([, url]) =>
    normalizePath(path.resolve(path.dirname(id), url!)),
  )
}

/** `import logo from '/logo.svg'` gives a public file's URL. Vite would do this, if it knew of the public folder. */
export function publicUrls(project: Project): Plugin {
  return {
    name: 'espalier:public-urls',
    enforce: 'pre',
    resolveId: {
      filter: { id: /^\/[^?]+\.\w+(?:\?url)?$/ },
      handler(id) {
        const name = id.slice(1).replace(/\?url$/, '')
        const isAsset = id.endsWith('?url') || this.environment.config.assetsInclude(name)
        // The id has no extension, so that no other plugin takes it for the file.
        return isAsset && project.manifest.table.publicFiles.includes(name)
          ? PUBLIC + Buffer.from(name).toString('hex')
          : undefined
      },
    },
    load: {
      filter: { id: /espalier:public:/ },
      handler(id) {
        const name = Buffer.from(id.slice(PUBLIC.length), 'hex').toString()
        return `export default ${literal(`${project.base}/${name.split('/').map(encodeURIComponent).join('/')}`)}`
      },
    },
  }
}
