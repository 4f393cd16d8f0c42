import { isBuiltin } from 'node:module'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { createIdResolver, normalizePath, type Environment, type Logger, type Plugin } from 'vite'
import { GENERATED } from '../../manifest/folders.ts'
import { isCodeFile } from '../../manifest/names.ts'
import { readPackageJson } from '../package-json.ts'
import type { Project } from '../project.ts'
import { findPackage, traceInto } from './trace.ts'

/** Known to bundle well, and on every request's path, where one file loads faster than many. */
const BUNDLED = new Set(['espalier', 'h3', 'srvx', 'zod'])
const OWN = normalizePath(fileURLToPath(new URL('../..', import.meta.url)))
const BARE = /^(?:@[^/\0:]+\/)?[^./\0:#][^/:]*/
const INSTALLED_CODE = /\/node_modules\/.*\.(?:[cm]?js|node)$/
const PACKAGE_FOLDER = /^.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/

/**
 * The app's packages stay outside the bundle, as they do in dev, and the files that they use are copied beside it.
 * A bundler loses what a package finds at run time: native add-ons, workers, data files.
 */
export class Packages {
  readonly #project: Project
  /** The folder of each package that the bundle imports. */
  readonly #folders = new Map<string, string>()
  readonly #entries = new Set<string>()
  #noExternal: (true | string | RegExp)[] = []

  constructor(project: Project) {
    this.#project = project
  }

  plugin(): Plugin {
    const isBundled = this.#isBundled.bind(this)
    const externalize = this.#externalize.bind(this)
    const addNamed = this.#addNamed.bind(this)

    return {
      name: 'espalier:packages',
      apply: 'build',
      enforce: 'pre',
      applyToEnvironment: ({ name }) => name === 'ssr',
      config: (config) => void (this.#noExternal = [config.ssr?.noExternal ?? []].flat()),
      resolveId: {
        filter: { id: { include: BARE, exclude: /^(?:espalier|h3|zod)(?:\/|$)/ } },
        async handler(specifier, importer, options) {
          if (!importer || isBuiltin(specifier) || path.isAbsolute(specifier)) return undefined
          // What the framework's own dependencies import is bundled with them.
          const [folder, name] = PACKAGE_FOLDER.exec(importer) ?? []
          if (importer.startsWith(OWN) || (folder && (BUNDLED.has(name!) || !isBundled(name!, folder))))
            return undefined
          const resolved = await this.resolve(specifier, importer, options)
          // A linked package, or a stylesheet, is source that Vite must compile, as it does in dev.
          if (!resolved || !INSTALLED_CODE.test(resolved.id)) return resolved
          const id = await externalize(this.environment, specifier, importer, options.kind === 'require-call')
          return id ? { id, external: true } : resolved
        },
      },
      async buildEnd() {
        const modules = [...this.getModuleIds()].filter((id) => path.isAbsolute(id) && isCodeFile(id))
        await addNamed(this.environment, modules, (id) => this.getModuleInfo(id)?.code ?? '')
      },
    }
  }

  /** Copies the packages into `node_modules` beside the server. Gives how many there are. */
  async carry(serverDir: string, logger: Logger): Promise<number> {
    return this.#entries.size === 0 ? 0 : traceInto(serverDir, this.#folders, this.#entries, logger)
  }

  /** A package that builds on the framework is bundled too, or it would get a second copy of it. */
  #isBundled(name: string, folder: string): boolean {
    if (BUNDLED.has(name)) return true
    if (this.#noExternal.some((rule) => rule === true || rule === name || (rule instanceof RegExp && rule.test(name))))
      return true
    const { dependencies, peerDependencies } = readPackageJson(folder)
    return 'espalier' in { ...dependencies, ...peerDependencies }
  }

  /** Marks what the specifier means for copying, and gives the name by which Node finds it there. */
  async #externalize(
    environment: Environment,
    specifier: string,
    importer: string,
    isRequire: boolean,
  ): Promise<string | undefined> {
    const name = BARE.exec(specifier)![0]
    const from = path.isAbsolute(importer) ? importer : this.#project.path('package.json')
    const folder = findPackage(name, path.dirname(from))
    // The bundle can import one version under a name. Another is bundled.
    if (!folder || this.#isBundled(name, folder) || (this.#folders.get(name) ?? folder) !== folder) return undefined

    // A bundler would pick another file: it reads the `module` field, and conditions that Node does not.
    const resolveAsNode = createIdResolver(environment.getTopLevelConfig(), {
      mainFields: ['main'],
      conditions: ['node', 'module-sync'],
      extensions: ['.js', '.cjs', '.json', '.node'],
      isRequire,
    })
    const file = await resolveAsNode(environment, specifier, from).catch(() => undefined)
    const prefix = `${normalizePath(folder)}/`
    if (!file?.startsWith(prefix) || !INSTALLED_CODE.test(file)) return undefined
    this.#folders.set(name, folder)
    this.#entries.add(file)
    // Node adds no extension and no `index.js` to a path inside a package.
    return specifier === name || readPackageJson(folder).exports ? specifier : `${name}/${file.slice(prefix.length)}`
  }

  /** A dependency that the app's code only names, for `createRequire` or as a log transport, is loaded at run time. */
  async #addNamed(environment: Environment, modules: string[], codeOf: (id: string) => string): Promise<void> {
    const { dependencies, optionalDependencies } = readPackageJson(this.#project.folders.root)
    const declared = new Set(Object.keys({ ...dependencies, ...optionalDependencies }))
    const generated = this.#project.path(GENERATED)
    for (const id of modules) {
      if (id.startsWith(OWN) || id.startsWith(generated) || PACKAGE_FOLDER.test(id)) continue
      for (const [, text] of codeOf(id).matchAll(/(?<!\b(?:from|import)\s*\(?)["'`]([\w@][\w./-]*)["'`]/g)) {
        if (!declared.has(BARE.exec(text!)![0])) continue
        for (const isRequire of [true, false]) await this.#externalize(environment, text!, id, isRequire)
      }
    }
  }
}
