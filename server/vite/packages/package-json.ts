import fs from 'node:fs'
import path from 'node:path'
import { realPath } from '../../manifest/list.ts'

type Versions = Record<string, string>

interface PackageJson {
  name?: string
  exports?: unknown
  type?: string
  browser?: unknown
  dependencies?: Versions
  optionalDependencies?: Versions
  peerDependencies?: Versions
  peerDependenciesMeta?: Record<string, { optional?: boolean }>
  devDependencies?: Versions
}

/** Empty where the folder has none, or has one that is half saved. Node and Vite report a broken one themselves. */
export function readPackageJson(folder: string): PackageJson {
  try {
    return JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8').replace(/^\uFEFF/, '')) as PackageJson
  } catch {
    return {}
  }
}

/** Matches the package's name in a bare specifier. */
export const BARE: RegExp = /^(?:@[^/\0:]+\/)?[^./\0:#][^/:]*(?=\/|$)/

export function packageNameOf(specifier: string): string | undefined {
  return path.isAbsolute(specifier) ? undefined : BARE.exec(specifier)?.[0]
}

/** The folder of the installed package that holds a file. */
export function installedFolderOf(file: string): string | undefined {
  const folder = /^.*[/\\]node_modules[/\\](?:@[^/\\]+[/\\])?[^/\\]+(?=[/\\])/.exec(file)?.[0]
  return folder && path.normalize(folder)
}

/** The real folder that `name` means in code that lies in `from`. */
export function findPackage(name: string, from: string): string | undefined {
  for (let dir = from; ; dir = path.dirname(dir)) {
    const folder = path.join(dir, 'node_modules', name)
    if (fs.existsSync(path.join(folder, 'package.json'))) return realPath(folder)
    if (dir === path.dirname(dir)) return undefined
  }
}

/** Whether a package depends on another, as its own or as a peer. */
export function dependsOn(folder: string, name: string): boolean {
  const { dependencies, peerDependencies } = readPackageJson(folder)
  return name in { ...dependencies, ...peerDependencies }
}

/** What the app needs in production, by its own account. */
export function productionDependencies(root: string): Set<string> {
  const { dependencies, optionalDependencies } = readPackageJson(root)
  return new Set(Object.keys({ ...dependencies, ...optionalDependencies }))
}

/** Whether a package declares this file of its own to be an ES module. */
export function isModule(file: string, folder: string): boolean {
  return file.endsWith('.mjs') || (file.endsWith('.js') && readPackageJson(folder).type === 'module')
}
