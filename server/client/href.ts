import { toPairs, type Fields } from '../shared/encode.ts'
import { fillPath } from '../shared/fill-path.ts'
import type { Href } from './types/href.ts'

/** The URL of one of the app's routes. The path and its params are checked at compile time. */
export const href: Href = (path: string, { params, query }: { params?: object; query?: object } = {}) => {
  const search = String(
    query instanceof URLSearchParams ? query : new URLSearchParams(toPairs(query as Fields) as string[][]),
  )
  // A catch-all that starts with a slash would otherwise make a link to another host.
  return fillPath(path, params as Fields).replace(/^\/\//, '/%2F') + (search && `?${search}`)
}
