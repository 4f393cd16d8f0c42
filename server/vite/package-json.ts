import fs from 'node:fs'
import path from 'node:path'

type Versions = Record<string, string>

interface PackageJson {
  name?: string
  exports?: unknown
  os?: unknown
  cpu?: unknown
  dependencies?: Versions
  optionalDependencies?: Versions
  peerDependencies?: Versions
}

/** Empty where the folder has none, or has one that is half saved. Node and Vite report a broken one themselves. */
export function readPackageJson(folder: string): PackageJson {
  try {
    return JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8').replace(/^\uFEFF/, '')) as PackageJson
  } catch {
    return {}
  }
}
