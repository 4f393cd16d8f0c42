/** The methods that a route file can export or take as a suffix. */
export const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'] as const

export type Method = (typeof METHODS)[number]

/** One segment of a URL: decoded literal text, a param with optional text around it, or a wildcard. */
export type Segment = string | { param: string; prefix?: string; suffix?: string } | { rest: string }

/** One file at one URL. A file with optional segments has an entry for each URL that it serves. */
export interface RouteEntry {
  kind: 'route' | 'fallback' | 'mount'
  /** The URL pattern as people write it, such as `/users/[id]`. For a fallback or a mount, its prefix. */
  path: string
  /** A trailing slash is an empty last segment, so the route `/` is `['']` and the prefix `/` is `[]`. */
  segments: Segment[]
  /** Like every file in the table, relative to the app and with forward slashes. */
  file: string
  /** Set where the file takes one method: by its suffix, or because it is a page that has no data file. */
  method?: Method
  /** The page at this URL. It equals `file` where the page has no data file. */
  page?: string
  /** The keys of `RouteTable.scopes` that contain the file, root first. */
  scopes: string[]
}

/** The special files of one folder. */
export interface Scope {
  middleware?: string
  error?: string
  errorPage?: string
  layout?: string
  /** The `_layout.ts` beside a `_layout.tsx`. */
  layoutData?: string
}

export interface ServiceEntry {
  name: string
  file: string
}

/** All that file names say about an app. `.espalier/router.ts` exports one. */
export interface RouteTable {
  /** Global middleware, outermost first. */
  middleware: string[]
  /** The routes folder itself, as a key of `scopes`. */
  rootScope: string
  scopes: Record<string, Scope>
  routes: RouteEntry[]
  /** Relative to the public folder. */
  publicFiles: string[]
  services: ServiceEntry[]
  lifecycle?: string
  configSchema?: string
  configLoad?: string
}

export type Module = Record<string, unknown>

/** Loads one of the table's files. */
export type Load = (file: string) => Promise<Module>

/** The param names of a URL pattern, in order. */
export function paramNames(segments: Segment[]): string[] {
  return segments.flatMap((segment) =>
    typeof segment === 'string' ? [] : 'rest' in segment ? segment.rest : segment.param,
  )
}

/** The files of one kind in the given folders, root first. */
export function filesIn(table: RouteTable, scopes: string[], kind: keyof Scope): string[] {
  return scopes.flatMap((scope) => table.scopes[scope]?.[kind] ?? [])
}

/** The middleware that wraps a file in the given folders, outermost first. */
export function chainOf(table: RouteTable, scopes: string[]): string[] {
  return [...table.middleware, ...filesIn(table, scopes, 'middleware')]
}

/** The scopes that contain a folder, root first. */
export function scopesOf(table: RouteTable, dir: string): string[] {
  return Object.keys(table.scopes)
    .filter((above) => `${dir}/`.startsWith(`${above}/`))
    .sort((a, b) => a.length - b.length)
}
