import { isBuiltin } from 'node:module'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { normalizePath, type Logger, type Plugin, type UserConfig } from 'vite'
import type { Project } from '../project.ts'
import { findPackage, traceInto } from './trace.ts'

/** Known to bundle well, and on every request's path, where one file loads faster than many. */
const BUNDLED = new Set(['espalier', 'h3', 'srvx', 'zod'])
const OWN = normalizePath(fileURLToPath(new URL('../..', import.meta.url)))
const BARE = /^(?:@[^/\0:]+\/)?[^./\0:#][^/:]*/

/**
 * The app's packages stay outside the bundle, as they do in dev, and the files that they use are copied beside it.
 * A bundler loses what a package finds at run time: native add-ons, workers, data files.
 */
export class Packages {
  readonly #project: Project
  /** The folder of each package that the bundle imports. */
  readonly #folders = new Map<string, string>()
  readonly #specifiers = new Set<string>()

  constructor(project: Project) {
    this.#project = project
  }

  plugin(): Plugin {
    let noExternal: (true | string | RegExp)[] = []
    const isBundled = (name: string): boolean =>
      BUNDLED.has(name) ||
      noExternal.some((rule) => rule === true || rule === name || (rule instanceof RegExp && rule.test(name)))
    const externalize = this.#externalize.bind(this)

    return {
      name: 'espalier:packages',
      apply: 'build',
      enforce: 'pre',
      applyToEnvironment: ({ name }) => name === 'ssr',
      config(config: UserConfig) {
        noExternal = [config.ssr?.noExternal ?? []].flat()
      },
      resolveId: {
        filter: { id: { include: BARE, exclude: /^(?:espalier|h3|zod)(?:\/|$)/ } },
        async handler(specifier, importer, options) {
          const name = BARE.exec(specifier)?.[0]
          if (!name || !importer || isBuiltin(specifier) || isBundled(name) || path.isAbsolute(specifier))
            return undefined
          // What the framework's own dependencies import is bundled with them.
          if (
            importer.startsWith(OWN) ||
            (importer.includes('/node_modules/') && !isBundledByChoice(importer, isBundled))
          )
            return undefined
          const resolved = await this.resolve(specifier, importer, options)
          // A linked package, or a stylesheet, is source that Vite must compile, as it does in dev.
          if (!resolved || !/\/node_modules\/.*\.(?:[cm]?js|node)$/.test(resolved.id)) return resolved
          return externalize(name, specifier, importer, resolved.id) ?? resolved
        },
      },
    }
  }

  /** Copies the packages into `node_modules` beside the server. Gives how many there are. */
  async carry(serverDir: string, logger: Logger): Promise<number> {
    return this.#specifiers.size === 0 ? 0 : traceInto(serverDir, this.#folders, this.#specifiers, logger)
  }

  #externalize(
    name: string,
    specifier: string,
    importer: string,
    file: string,
  ): { id: string; external: true } | undefined {
    const folder = findPackage(name, path.isAbsolute(importer) ? path.dirname(importer) : this.#project.folders.root)
    // The bundle can import one version under a name. Another is bundled.
    if (!folder || (this.#folders.get(name) ?? folder) !== folder || !file.startsWith(`${normalizePath(folder)}/`))
      return undefined
    this.#folders.set(name, folder)
    this.#specifiers.add(file)
    return { id: specifier, external: true }
  }
}

function isBundledByChoice(file: string, isBundled: (name: string) => boolean): boolean {
  const name = BARE.exec(file.slice(file.lastIndexOf('/node_modules/') + '/node_modules/'.length))?.[0] ?? ''
  return !BUNDLED.has(name) && isBundled(name)
}
