import fs from 'node:fs'
import path from 'node:path'
import { escape as escapeGlob, globSync } from 'glob'
import { normalizePath, type Plugin } from 'vite'
import { literal } from '../generate/source.ts'
import { relativeTo } from '../manifest/folders.ts'
import { realPath } from '../manifest/list.ts'
import { VirtualIds, withoutQuery } from './ids.ts'
import { findPackage, packageNameOf } from './packages/package-json.ts'
import type { Project } from './project.ts'

const IDS = new VirtualIds<string>('path')

/** The names of files that are one developer's own, or hold secrets, so that no build may take them. */
export const PRIVATE: RegExp = /^(?:\.env(?:\..*)?|local\.ya?ml)$/i

export function isPrivate(file: string): boolean {
  return [file, realPath(file) ?? file].some((name) => PRIVATE.test(path.basename(name)))
}

/** As private as `local.yaml`. Anywhere else a file of that name is plain data. */
export function localJsonOf({ folders }: Project): string {
  return path.resolve(folders.root, folders.config, 'local.json')
}

/** Where a file that is imported with `?path` lies in `dist/server/`. Neighbours stay neighbours. */
export function builtPathOf(project: Project, file: string): string {
  const parts = relativeTo(project.folders.root, file).split('/')
  // Tools that copy a folder often leave out any `node_modules` that they do not expect.
  return path.posix.join('files', ...parts.map((part) => part.replace(/^\.\.$|^node_modules$|:$/, '_$&_')))
}

/** `import folder from '../migrations?path'` gives an absolute path. `onBuilt` is told of each that a build must copy. */
export function paths(project: Project, onBuilt: (file: string) => void): Plugin {
  const nameOf = (file: string): string => relativeTo(project.folders.root, file)
  return {
    name: 'espalier:paths',
    enforce: 'pre',
    resolveId: {
      filter: { id: [/\?path$/, IDS.filter.id] },
      async handler(source, importerId, options) {
        if (IDS.read(source)) return `\0${source.slice(source.indexOf('virtual:'))}`
        // The browser's guard refuses it there.
        if (!importerId || (this.environment.config.consumer === 'client' && !project.isUnderTest)) return undefined
        const importer = withoutQuery(importerId)
        const resolve = async (specifier: string): Promise<string | undefined> => {
          const found = await this.resolve(`${specifier}?raw`, importerId, options).catch(() => null)
          return found && path.isAbsolute(found.id) ? withoutQuery(found.id) : undefined
        }
        const file = await find(project, withoutQuery(source).replace(/(?<=.)\/+$/, ''), importer, resolve)
        const what = `${nameOf(importer)} imports '${source}'`
        if (!file) return this.error(`${what}, but there is no such file or folder.`)
        if (isPrivate(file) || path.normalize(file) === localJsonOf(project))
          return this.error(`${what}, which is never copied into a build. Take its values from the config.`)
        return IDS.idOf(nameOf(file))
      },
    },
    load: {
      filter: IDS.filter,
      handler(id) {
        const file = path.resolve(project.folders.root, IDS.read(id)!)
        if (this.environment.mode !== 'build') return `export default ${literal(file)}`
        onBuilt(file)
        // All of the app's code is in `chunks/`.
        return `import { join } from 'node:path'
export default join(import.meta.dirname, '..', ${literal(builtPathOf(project, file))})`
      },
    },
  }
}

async function find(
  project: Project,
  specifier: string,
  importer: string,
  resolve: (specifier: string) => Promise<string | undefined>,
): Promise<string | undefined> {
  const { root } = project.folders
  const existing = (...files: string[]): string | undefined => files.find((file) => fs.existsSync(file))
  if (/^\.\.?(?:\/|$)/.test(specifier)) return existing(path.resolve(path.dirname(importer), specifier))
  if (path.isAbsolute(specifier)) return existing(path.join(root, specifier), path.normalize(specifier))

  const name = packageNameOf(specifier)
  const folder = name && findPackage(name, path.dirname(importer))
  const inPackage = folder && existing(path.join(folder, specifier.slice(name.length)))
  if (inPackage) return inPackage

  // Vite resolves only files, so a folder behind a path in tsconfig is found through a file in it.
  const last = path.posix.basename(specifier)
  const ignore = ['**/node_modules/**']
  for (const dir of globSync(`**/${escapeGlob(last)}/`, { cwd: root, absolute: true, ignore })) {
    const [inner] = globSync('**/*', { cwd: dir, nodir: true, posix: true, dot: true, ignore })
    if (inner && (await resolve(`${specifier}/${inner}`)) === normalizePath(path.join(dir, inner))) return dir
  }
  return resolve(specifier)
}
