import path from 'node:path'

/** Where the parts of an app are. Each is relative to the Vite root, or absolute. */
export interface FolderOptions {
  /** Default: `routes`. */
  routes?: string
  /** Default: `middleware`. */
  middleware?: string
  /** Default: `services`. */
  services?: string
  /** Default: `config`. */
  config?: string
  /** Default: `public`. */
  public?: string
  /** The module that exports `onStart` and `onStop`. Default: `lifecycle.ts`. */
  lifecycle?: string
}

/** `root` is absolute. The rest are relative to it, with forward slashes. */
export interface Folders extends Required<FolderOptions> {
  root: string
}

/** The folder of generated files, in the app's root. */
export const GENERATED = '.espalier'

const DEFAULTS: Required<FolderOptions> = {
  routes: 'routes',
  middleware: 'middleware',
  services: 'services',
  config: 'config',
  public: 'public',
  lifecycle: 'lifecycle',
}

export const FOLDER_NAMES: string[] = Object.keys(DEFAULTS)

/** A file's name as the manifest and messages give it. */
export function relativeTo(root: string, file: string): string {
  return path.relative(root, path.resolve(root, file)).split(path.sep).join('/')
}

export function resolveFolders(root: string, options: FolderOptions = {}): Folders {
  const folders: Folders = { root, ...DEFAULTS }
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined) continue
    const moved = typeof value === 'string' ? relativeTo(root, value) : ''
    if (/^(\.\.(\/|$))*$/.test(moved)) {
      throw new Error(
        `The espalier() option "${key}" must be a path that does not contain the app, such as "src/${key}".`,
      )
    }
    folders[key as keyof FolderOptions] = moved
  }
  return folders
}
