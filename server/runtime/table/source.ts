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
  /** Names the browser's code, in an app with `navigation`. A document with another name cannot show this app's pages. */
  build?: string
  configDir: string
  /** Where `.env` is. */
  envDir: string
  publicDir: string
  /** The pages' built scripts and styles, relative to `publicDir`. */
  assetFiles?: string[]
  /** Where the build put compressed copies of public files. */
  compressedDir?: string
  /** A page's styles and scripts. */
  pageTags(page: string): PageTags | Promise<PageTags>
}

/** URLs here are escaped for an attribute. */
export interface PageTags {
  /** A `<link>` or a `<style>` for each, in the order in which they apply. */
  styles: string[]
  /** The URL of the module that hydrates the page. */
  entry?: string
  /** The URLs of that module and all that it imports. */
  preloads: string[]
  /** The URL of Vite's client. */
  devClient?: string
  /** The same for the router, and not escaped. In dev, `styles` are Vite's ids of the entry and its styles. */
  assets?: { entry: string; preloads: string[]; styles: string[] }
}
