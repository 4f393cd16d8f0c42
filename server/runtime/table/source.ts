import type { Load, RouteTable } from './table.ts'

/** Everything that an app is made from. The Vite plugin writes one for each mode; nothing else differs between them. */
export interface AppSource {
  table: RouteTable
  load: Load
  /** `dev` is the dev server, `build` is `dist/`, and `script` is Vitest or vite-node. */
  mode: 'dev' | 'build' | 'script'
  /** The package's name. */
  name: string
  /** The path that the app is served below: percent-encoded, with no last slash. Empty or absent at the root. */
  base?: string
  configDir: string
  /** Where `.env` is. */
  envDir: string
  publicDir: string
  /** The pages' built scripts and styles, relative to `publicDir`. */
  assetFiles?: string[]
  /** Where the build put compressed copies of public files. */
  compressedDir?: string
  /** The HTML that loads a page's styles and scripts. */
  pageTags(page: string): PageTags | Promise<PageTags>
}

export interface PageTags {
  head: string
  body: string
}
