import path from 'node:path'
import { normalizePath, type Plugin, type ResolvedConfig } from 'vite'
import { createSync } from '../generate/index.ts'
import { resolveFolders, type Folders } from '../manifest/folders.ts'
import type { Manifest } from '../manifest/index.ts'
import { realPath } from '../manifest/list.ts'
import type { AppSource } from '../runtime/table/source.ts'
import { VITE_PREFIX } from '../shared/places.ts'
import type { Options } from './options.ts'
import { readPackageJson } from './packages/package-json.ts'

const NAME = 'espalier:project'

/** What the plugins share: where the app is, and its latest manifest. It is set once Vite has read its config. */
export class Project {
  folders!: Folders
  manifest!: Manifest
  /** Whether Vitest made this Vite server. */
  isUnderTest = false
  readonly options: Options
  #sync!: () => Manifest

  constructor(options: Options) {
    this.options = options
  }

  get base(): string {
    return this.options.base
  }

  /** Where the URLs of all that Vite serves or builds begin. */
  get viteBase(): string {
    return this.base + VITE_PREFIX
  }

  open(root: string, publicDir: string | undefined): void {
    if (this.folders?.root === root) return
    this.folders = resolveFolders(root, { public: publicDir, ...this.options.folders })
    this.#sync = createSync(this.folders)
    this.sync()
  }

  /** Scans the app, and brings `.espalier/` up to date. */
  sync(): Manifest {
    return (this.manifest = this.#sync())
  }

  /** The absolute path of one of the app's files, with forward slashes as Vite writes it. */
  path(file: string): string {
    return normalizePath(path.resolve(this.folders.root, file))
  }

  /** The package's name, or else the folder's. */
  get name(): string {
    return readPackageJson(this.folders.root).name ?? path.basename(this.folders.root)
  }

  /** Where an app that runs from its source is served, and finds its files. */
  get places(): Pick<AppSource, 'name' | 'base' | 'configDir' | 'envDir' | 'publicDir'> {
    const { root, config, public: publicDir } = this.folders
    return {
      name: this.name,
      base: this.base,
      configDir: this.path(config),
      envDir: root,
      publicDir: this.path(publicDir),
    }
  }
}

/** The project of a Vite config that has the plugin. */
export function projectOf(config: ResolvedConfig): Project | undefined {
  return config.plugins.find((plugin) => plugin.name === NAME)?.api as Project | undefined
}

export function projectPlugin(project: Project): Plugin {
  let givenBase: string | undefined
  return {
    name: NAME,
    enforce: 'pre',
    api: project,
    config(config) {
      const root = path.resolve(config.root ?? '.')
      project.open((!config.resolve?.preserveSymlinks && realPath(root)) || root, config.publicDir || undefined)
      givenBase = config.base
      // Vite gets a prefix and no public folder, so that every other URL is the app's, in dev as in the build.
      return { base: project.viteBase, publicDir: false, appType: 'custom' }
    },
    configResolved({ plugins, logger }) {
      if (givenBase && !['/', project.base, `${project.base}/`, project.viteBase].includes(givenBase))
        logger.warnOnce(`Vite's \`base\` is ignored. To serve the app below a path, use espalier({ base: '/shop' }).`)
      project.isUnderTest = plugins.some(({ name }) => name.startsWith('vitest'))
    },
  }
}
