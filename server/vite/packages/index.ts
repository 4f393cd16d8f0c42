import { isBuiltin } from 'node:module'
import { pathToFileURL } from 'node:url'
import { normalizePath, perEnvironmentState, type Plugin, type ResolvedConfig, type UserConfig } from 'vite'
import { withoutQuery } from '../ids.ts'
import type { Project } from '../project.ts'
import { isServerFile } from '../server-file.ts'
import { dualView, isDual } from './dual.ts'
import { BARE, findPackage, installedFolderOf, isModule } from './package-json.ts'
import { Placement, REACT, type External, type Rules } from './placement.ts'

/** What the build does with an import that stays outside the bundle. It gives the specifier that works in `dist/`. */
export type Carry = (external: External) => string

const NAME = 'espalier:packages'

interface VitestConfig {
  server?: { deps?: { inline?: true | (string | RegExp)[] } }
}

/** Takes over from Vite the choice of which packages it compiles for the server. `Placement` has the rule. */
export class Packages {
  readonly placementOf: (context: Parameters<ReturnType<typeof perEnvironmentState>>[0]) => Placement
  readonly #project: Project
  /** The URL of each file that Node loads in dev, with its format, which decides what a missing export is told. */
  readonly #urls = new Map<string, 'module' | 'commonjs'>()
  #rules: Rules = { external: [], noExternal: [] }
  #vitest: VitestConfig | undefined

  constructor(project: Project) {
    this.#project = project
    this.placementOf = perEnvironmentState((environment) => new Placement(project, environment, this.#rules))
  }

  /** Whether an import has led to this file, and it is Node's to load. */
  isExternal(file: string): boolean {
    return this.#urls.has(pathToFileURL(file).href)
  }

  plugin(carry: Carry): Plugin {
    const project = this.#project
    const { placementOf } = this
    const urls = this.#urls
    const inline = (folder: string): void => {
      const patterns = this.#vitest?.server?.deps?.inline
      const pattern = `${normalizePath(folder).split('/node_modules/').at(-1)}/`
      if (Array.isArray(patterns) && !patterns.includes(pattern)) patterns.push(pattern)
    }

    const plugin: Plugin = {
      name: NAME,
      enforce: 'pre',
      api: this,
      applyToEnvironment: ({ name }) => name === 'ssr',

      config(config) {
        const { test } = config as { test?: VitestConfig }
        const dedupe = REACT.filter((name) => findPackage(name, project.folders.root))
        return {
          resolve: { dedupe, tsconfigPaths: config.resolve?.tsconfigPaths ?? true },
          // The server is ES modules, and CommonJS files among them expect these.
          environments: { ssr: { define: { __dirname: 'import.meta.dirname', __filename: 'import.meta.filename' } } },
          // Vitest keeps this list, so what is added to it later counts.
          ...(process.env.VITEST && !test?.server?.deps?.inline && { test: { server: { deps: { inline: [] } } } }),
        } as UserConfig
      },

      // By now every form of the options, from every plugin, has been merged.
      configResolved: ({ environments: { ssr } }) => {
        // Vitest has taken the options over already.
        if (project.isUnderTest || !ssr) return
        this.#rules = { external: ssr.resolve.external, noExternal: ssr.resolve.noExternal }
        // Vite would decide by a name alone, once for all importers, and before any plugin is asked.
        ssr.resolve = { ...ssr.resolve, external: [], noExternal: true }
      },

      configureServer({ environments: { ssr } }) {
        const fetchModule = ssr.fetchModule.bind(ssr)
        ssr.fetchModule = async (url, ...rest) =>
          urls.has(url) ? { externalize: url, type: urls.get(url)! } : fetchModule(url, ...rest)
      },

      resolveId: {
        filter: { id: BARE },
        async handler(specifier, importerId, options) {
          if (!importerId || isBuiltin(specifier)) return undefined
          const importer = withoutQuery(importerId)
          const placement = placementOf(this)
          if (placement.isFrameworks(specifier, importer)) return undefined
          const isRequire = options.kind === 'require-call' || options.custom?.isRequire === true
          const found = await this.resolve(specifier, importerId, options).catch(async (error: unknown) => {
            // It may be exported under a condition that only Node has.
            const located = await placement.locate(specifier, importer, isRequire)
            if (!located) throw error
            return { id: located.file, external: false }
          })
          if (!found || found.external || found.id.includes('?')) return found

          const external = await placement.externalOf(specifier, importer, found.id, isRequire)
          if (project.isUnderTest) {
            const folder = installedFolderOf(found.id)
            if (folder && placement.compiled.has(folder)) inline(folder)
            return found
          }
          if (!external) return found

          const isBuild = this.environment.mode === 'build'
          const id = isBuild ? carry(external) : pathToFileURL(external.file).href
          if (!isBuild) urls.set(id, isModule(external.file, external.folder) ? 'module' : 'commonjs')
          return !isRequire && isDual(external, found.id) && !isServerFile(project, importer)
            ? dualView(id)
            : { id, external: true }
        },
      },
    }
    const configureVitest = (context: { project: { config: VitestConfig } }): void => {
      this.#vitest = context.project.config
    }
    return Object.assign(plugin, { configureVitest })
  }
}

/** The packages of a Vite config that has the plugin. */
export function packagesOf(config: ResolvedConfig): Packages {
  return config.plugins.find((plugin) => plugin.name === NAME)!.api as Packages
}
