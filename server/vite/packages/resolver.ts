import path from 'node:path'
import { createIdResolver, normalizePath, type Environment } from 'vite'
import { realPath } from '../../manifest/list.ts'
import { readPackageJson } from './package-json.ts'

/** The export conditions of each runtime that `dist/` runs on. The last is Node with `require(esm)` switched off. */
export const RUNTIMES: string[][] = [
  ['node', 'node-addons', 'module-sync'],
  ['bun', 'node', 'node-addons'],
  ['deno', 'node', 'module-sync'],
  ['node', 'node-addons'],
]

/** Finds files as a runtime does. A bundler would pick others: it reads the `module` field, and other conditions. */
export class RuntimeResolver {
  readonly #environment: Environment
  readonly #conditions: string[]
  readonly #resolvers = new Map<boolean, ReturnType<typeof createIdResolver>>()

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
}

/** The specifier's part after the package's name, as Node needs it: Node adds no extension and no `index.js`. */
export function subpathOf(specifier: string, name: string, folder: string, file: string): string {
  return specifier === name || readPackageJson(folder).exports
    ? specifier.slice(name.length)
    : `/${normalizePath(path.relative(folder, file))}`
}
