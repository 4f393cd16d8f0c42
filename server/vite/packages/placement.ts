import path from 'node:path'
import { createFilter, normalizePath, type Environment, type ResolvedConfig } from 'vite'
import { realPath } from '../../manifest/list.ts'
import { OWN } from '../ids.ts'
import type { Project } from '../project.ts'
import { isServerFile } from '../server-file.ts'
import { BundlerNeeds } from './needs-bundler.ts'
import {
  dependsOn,
  findPackage,
  installedFolderOf,
  packageNameOf,
  productionDependencies,
  readPackageJson,
} from './package-json.ts'
import { RuntimeResolver, subpathOf } from './resolver.ts'

export type Rules = Pick<ResolvedConfig['resolve'], 'external' | 'noExternal'>

/** An import that the runtime loads from the package's own folder. */
export interface External {
  name: string
  folder: string
  /** What follows the name in the specifier. */
  subpath: string
  /** What Node loads. */
  file: string
  /** The file from which the name means this folder. */
  from: string
  isRequire: boolean
}

/** Known to bundle well, and on every request's path, where one file loads faster than many. */
const FRAMEWORK = new Set(['espalier', 'h3', 'srvx', 'zod'])
const LOADABLE = /\.(?:[cm]?js|node)$/

/** An app has one copy of these, whichever others are installed: hooks work with no second. */
export const REACT: string[] = ['react', 'react-dom']

/**
 * Says of each import whether Vite compiles it or the runtime loads it, by one rule for dev and the build. A package
 * stays whole where it can, since a bundler loses what it finds at run time: native add-ons, workers, data files.
 */
export class Placement {
  /** The folders of the packages that Vite compiles. */
  readonly compiled: Set<string> = new Set()
  readonly #project: Project
  readonly #rules: Rules
  readonly #isBuild: boolean
  readonly #dedupe: string[]
  readonly #resolver: RuntimeResolver
  readonly #needs: BundlerNeeds
  readonly #isNoExternal: (name: string) => boolean
  #sharesZod: boolean | undefined

  constructor(project: Project, environment: Environment, rules: Rules) {
    const { noExternal } = rules
    this.#project = project
    this.#rules = rules
    this.#isBuild = environment.mode === 'build'
    this.#dedupe = environment.config.resolve.dedupe
    this.#resolver = new RuntimeResolver(environment)
    this.#needs = new BundlerNeeds(this.#resolver)
    const passes = createFilter(undefined, noExternal === true ? /^/ : noExternal, { resolve: false })
    this.#isNoExternal = (name) => !passes(name)
  }

  /** Whether this import goes into the bundle with the framework, whatever it means. */
  isFrameworks(specifier: string, importer: string): boolean {
    const name = packageNameOf(specifier)
    if (!this.#isBuild || !name) return false
    if (name !== 'espalier' && this.#isShared(name)) return false
    const owner = installedFolderOf(importer)
    return FRAMEWORK.has(name) || importer.startsWith(OWN) || (owner !== undefined && !this.compiled.has(owner))
  }

  /** `found` is what Vite makes of the specifier. Gives undefined for what Vite compiles. */
  async externalOf(
    specifier: string,
    importer: string,
    found: string,
    isRequire: boolean,
  ): Promise<External | undefined> {
    const external = await this.locate(specifier, importer, isRequire)
    const name = packageNameOf(specifier)
    const folder = external?.folder ?? installedFolderOf(found)
    // An alias, a path in tsconfig or a plugin may give the name another meaning.
    if (!name || !folder || !path.normalize(realPath(found) ?? '').startsWith(folder + path.sep)) return undefined
    if (external && (await this.#staysWhole(specifier, importer, external))) return external
    if (/\.[cm]?[jt]sx?$/.test(found)) this.compiled.add(folder)
    return undefined
  }

  /** What a specifier means to Node, if that is code in a package. */
  async locate(specifier: string, importer: string, isRequire: boolean): Promise<External | undefined> {
    const name = packageNameOf(specifier)
    if (!name) return undefined
    const from =
      path.isAbsolute(importer) && !this.#dedupe.includes(name) ? importer : this.#project.path('package.json')
    const folder = findPackage(name, path.dirname(from))
    const file = folder && (await this.#resolver.resolve(specifier, from, isRequire))
    if (!file || !LOADABLE.test(file) || !file.startsWith(`${normalizePath(folder)}/`)) return undefined
    return { name, folder, subpath: subpathOf(specifier, name, folder, file), file, from, isRequire }
  }

  async #staysWhole(specifier: string, importer: string, { name, folder, file }: External): Promise<boolean> {
    // A package that builds on the framework would get a second copy of it.
    if (this.#isBuild && dependsOn(folder, 'espalier')) return false
    if (this.#isListed(specifier) || this.#isShared(name)) return true
    if (this.#isNoExternal(name)) return false
    // A linked package is source, like the app's own.
    if (!installedFolderOf(file) && this.#rules.external !== true) return false
    if (FRAMEWORK.has(name) || REACT.includes(name)) return true
    if (this.#hasOwnReact(folder)) return false
    // Reading a large server package for stylesheets would only slow the start.
    if (isServerFile(this.#project, importer) && !dependsOn(folder, 'react')) return true
    return !(await this.#needs.has(folder, file))
  }

  #isListed(name: string): boolean {
    return this.#rules.external !== true && this.#rules.external.includes(name)
  }

  /** Only an import that Vite resolves can be led to the app's React. */
  #hasOwnReact(folder: string): boolean {
    if (!readPackageJson(folder).peerDependencies?.react) return false
    const apps = findPackage('react', this.#project.folders.root)
    return apps !== undefined && findPackage('react', folder) !== apps
  }

  /** Whether the framework must use the same copy as packages outside the bundle, as it does in dev. */
  #isShared(name: string): boolean {
    // h3 knows srvx's responses by their class.
    if (this.#isListed(name) || (name === 'srvx' && this.#isListed('h3'))) return true
    if (name !== 'zod') return false
    const { root } = this.#project.folders
    return (this.#sharesZod ??= [...productionDependencies(root)].some((other) => {
      const folder = other !== 'espalier' && findPackage(other, root)
      return folder && dependsOn(folder, 'zod') && findPackage('zod', folder) === findPackage('zod', root)
    }))
  }
}
