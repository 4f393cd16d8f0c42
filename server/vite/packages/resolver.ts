import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { createIdResolver, normalizePath, type Environment } from 'vite'
import { realPath } from '../../manifest/list.ts'
import { installedFolderOf, readPackageJson } from './package-json.ts'

/** The export conditions of each runtime that `dist/` runs on. The last is Node with `require(esm)` switched off. */
export const RUNTIMES: string[][] = [
  ['node', 'node-addons', 'module-sync'],
  ['bun', 'node', 'node-addons'],
  ['deno', 'node', 'module-sync'],
  ['node', 'node-addons'],
]

export const SCRIPT: RegExp = /\.[cm]?js$/

/** Finds files as a runtime does. A bundler would pick others: it reads the `module` field, and other conditions. */
export class RuntimeResolver {
  readonly #environment: Environment
  readonly #conditions: string[]
  readonly #resolvers = new Map<boolean, ReturnType<typeof createIdResolver>>()
  readonly #followed = new Map<string, Promise<string | undefined>>()

  constructor(environment: Environment, conditions: string[] = RUNTIMES[0]!) {
    this.#environment = environment
    this.#conditions = conditions
  }

  /** The real path, with forward slashes. */
  async resolve(specifier: string, importer: string, isRequire: boolean): Promise<string | undefined> {
    if (!this.#resolvers.has(isRequire)) {
      const options = { mainFields: ['main'], extensions: ['.js', '.cjs', '.json', '.node'], tsconfigPaths: false }
      const config = this.#environment.getTopLevelConfig()
      this.#resolvers.set(isRequire, createIdResolver(config, { ...options, conditions: this.#conditions, isRequire }))
    }
    const id = await this.#resolvers.get(isRequire)!(this.#environment, specifier, importer).catch(() => undefined)
    const file = id && path.isAbsolute(id) ? realPath(id) : undefined
    return file && normalizePath(file)
  }

  /** A quicker `resolve`, for walking through packages' own files. It remembers, so it is not for what a save can change. */
  async follow(specifier: string, importer: string, isRequire: boolean): Promise<string | undefined> {
    const dir = path.dirname(importer)
    if (/^\.\.?(?:\/|$)/.test(specifier))
      return ['', '.js', '.mjs', '/index.js'].map((end) => path.join(dir, specifier + end)).find(isFile)
    // A generator's folder, such as `.prisma`, is no package to Vite.
    if (specifier.startsWith('.')) {
      try {
        return createRequire(importer).resolve(specifier)
      } catch {
        return undefined
      }
    }
    const key = `${isRequire} ${specifier} ${installedFolderOf(importer) ?? dir}`
    if (!this.#followed.has(key)) this.#followed.set(key, this.resolve(specifier, importer, isRequire))
    return this.#followed.get(key)
  }
}

export function isFile(file: string): boolean {
  try {
    return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ?? false
  } catch {
    return false
  }
}

/** The specifier's part after the package's name, as Node needs it: Node adds no extension and no `index.js`. */
export function subpathOf(specifier: string, name: string, folder: string, file: string): string {
  return specifier === name || readPackageJson(folder).exports
    ? specifier.slice(name.length)
    : `/${normalizePath(path.relative(folder, file))}`
}
