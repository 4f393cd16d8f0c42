import fs from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { globSync } from 'glob'

/** Contents by relative path, with forward slashes. */
export type Files = Map<string, Buffer>

export interface FrameworkPackage {
  name: string
  version: string
  engines: Record<string, string>
  bin: Record<string, string>
  files: string[]
  dependencies: Record<string, string>
  devDependencies: Record<string, string>
}

export interface Framework {
  pkg: FrameworkPackage
  files: Files
}

const ROOT = fileURLToPath(new URL('../../..', import.meta.url))

/** What npm adds to a package's `files`, and the litter that it leaves out of them. */
const ALWAYS = ['package.json', 'README.md', 'LICENSE']
const NEVER = ['node_modules', '.git', '.gitignore', '.npmignore', '.npmrc', '.DS_Store', '._*', '.*.swp', '*.orig']

/** The running package as `npm pack` lists it, which is the same in its repository and wherever it is installed. */
export function readFramework(root: string = ROOT): Framework {
  const pkg = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8')) as FrameworkPackage
  const withContents = (pattern: string): string[] => [pattern, `${pattern}/**`]
  const included = [...ALWAYS, ...pkg.files.filter((entry) => !entry.startsWith('!'))]
  const excluded = [
    ...NEVER.map((name) => `**/${name}`),
    ...pkg.files.filter((entry) => entry.startsWith('!')).map((entry) => entry.slice(1)),
  ]
  const names = globSync(included.flatMap(withContents), {
    cwd: root,
    ignore: excluded.flatMap(withContents),
    dot: true,
    nodir: true,
    posix: true,
  })
  return { pkg, files: new Map(names.sort().map((name) => [name, fs.readFileSync(path.join(root, name))])) }
}
