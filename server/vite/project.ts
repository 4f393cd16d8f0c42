import { createHash } from 'node:crypto'
import path from 'node:path'
import { normalizePath, type Plugin, type ResolvedConfig, type UserConfig } from 'vite'
import { createSync, type Sync } from '../generate/index.ts'
import { GENERATED, resolveFolders, type Folders } from '../manifest/folders.ts'
import type { Manifest } from '../manifest/index.ts'
import { realPath } from '../manifest/list.ts'
import type { AppSource } from '../runtime/table/source.ts'
import { VITE_PREFIX } from '../shared/places.ts'
import type { Options } from './options.ts'
import { readPackageJson } from './packages/package-json.ts'

const NAME = 'espalier:project'
/** A folder that never exists. */
const NO_PUBLIC = `${GENERATED}/no-public`

/** What the plugins share: where the app is, and its latest manifest. It is set once Vite has read its config. */
export class Project {
  folders!: Folders
  manifest!: Manifest
  /** Whether Vitest made this Vite server. */
  isUnderTest = false
  readonly options: Options
  #sync!: Sync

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

  open(root: string, publicDir: string | false | undefined): void {
    const given = publicDir === false || publicDir === '' ? NO_PUBLIC : publicDir
    const folders = resolveFolders(root, { public: given, ...this.options.folders })
    if (this.folders?.root === root && this.folders.public === folders.public) return
    this.folders = folders
    this.#sync = createSync(this.folders)
    this.sync()
  }

  /** Scans the app, and brings `.espalier/` up to date. */
  sync(extent?: Parameters<Sync>[0]): Manifest {
    return (this.manifest = this.#sync(extent))
  }

  /** The absolute path of one of the app's files, with forward slashes as Vite writes it. */
  path(file: string): string {
    return normalizePath(path.resolve(this.folders.root, file))
  }

  /** The package's name, or else the folder's. */
  get name(): string {
    return readPackageJson(this.folders.root).name ?? path.basename(this.folders.root)
  }

  /** A name for the browser's code that changes with `parts`. Undefined in an app without navigation. */
  buildName(parts: unknown): string | undefined {
    if (!this.options.navigation) return undefined
    return createHash('sha256').update(JSON.stringify(parts)).digest('base64url').slice(0, 10)
  }

  /** Where an app that runs from its source is served, and finds its files. */
  get places(): Pick<AppSource, 'name' | 'base' | 'build' | 'configDir' | 'envDir' | 'publicDir'> {
    const { root, config, public: publicDir } = this.folders
    return {
      name: this.name,
      base: this.base,
      // Hot updates keep a page's code fresh, but not the list of layouts in its entry.
      build: this.buildName(Object.entries(this.manifest.table.scopes).flatMap(([, { layout }]) => layout ?? [])),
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

export function projectPlugins(project: Project): Plugin[] {
  const open = ({ root = '.', resolve, publicDir }: UserConfig): void =>
    project.open((!resolve?.preserveSymlinks && realPath(path.resolve(root))) || path.resolve(root), publicDir)
  // Vite gets a prefix and no public folder, so that every other URL is the app's, in dev as in the build.
  return [
    {
      name: NAME,
      enforce: 'pre',
      api: project,
      config(config) {
        open(config)
        return { base: project.viteBase, appType: 'custom' }
      },
      configResolved({ plugins }) {
        project.isUnderTest = plugins.some(({ name }) => name.startsWith('vitest'))
      },
    },
    {
      name: 'espalier:public-dir',
      enforce: 'post',
      // Any plugin may have named the folder by now.
      config: { order: 'post', handler: (config) => (open(config), { publicDir: false }) },
    },
  ]
}
