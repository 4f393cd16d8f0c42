import fs from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { printable, warn } from '../terminal.ts'
import type { Files, Framework } from './framework.ts'
import { pack } from './tarball.ts'

/** Where a new app gets the framework: the text of its dependency, and the files that it needs for that. */
interface Source {
  spec: string
  files: Files
}

const LOOKS_LIKE_PATH = /^(\.\.?([\\/]|$)|[\\/]|[a-z]:[\\/])|^[^:]+\.(tgz|tar|tar\.gz)$/i

export function packedSource(framework: Framework): Source {
  const file = `vendor/${framework.pkg.name}-${framework.pkg.version}.tgz`
  return { spec: `file:${file}`, files: new Map([[file, pack(framework)]]) }
}

/** What `--from` names. The user means a relative path from `cwd`, but a package manager reads it from `target`. */
export function namedSource(from: string, cwd: string, target: string): Source {
  return { spec: rebase(from.replace(/^espalier@/, ''), cwd, target), files: new Map() }
}

function rebase(spec: string, cwd: string, target: string): string {
  const [, repository, ref = ''] = /^git\+file:(?:\/\/)?(\.[^#]*)(#.*)?$/.exec(spec) ?? []
  if (repository) return `git+${pathToFileURL(path.resolve(cwd, repository)).href}${ref}`

  const [, protocol, location = spec] = /^(file|link):(.+)$/s.exec(spec) ?? []
  if (protocol && /^(\/\/|~[\\/])/.test(location)) return spec
  const absolute = path.resolve(cwd, location)
  if (!fs.existsSync(absolute)) {
    if (!protocol && !LOOKS_LIKE_PATH.test(spec)) return spec
    warn(`--from names ${printable(absolute)}, which does not exist. The app cannot be installed until it does.`)
  }
  const written = path.isAbsolute(location) ? absolute : path.relative(target, absolute)
  return `${protocol ?? 'file'}:${written.replaceAll(path.sep, '/')}`
}
