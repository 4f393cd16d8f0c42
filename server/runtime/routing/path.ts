import { depthOf } from '../request/target.ts'

/** A request path, split and then decoded once. */
export interface SplitPath {
  /** As the client meant them. Params are taken from these. */
  segments: string[]
  /** In NFC, to compare with literal text. */
  keys: string[]
}

const UNUSUAL = /[%\\#\x80-\uffff]|\/\.\.?(?:\/|$)/
const DOT_SEGMENT = /(?:^|[/\\])\.\.(?:[/\\]|$)/

/** Gives the reason where the path is a bad request. */
export function splitPath(path: string): SplitPath | string {
  if (path[0] !== '/') return 'The request target is not a path'
  if (!UNUSUAL.test(path)) {
    const segments = split(path)
    return { segments, keys: segments }
  }
  // URL parsers read these as a slash and as a fragment, so `event.url` would disagree with the match.
  if (/[\\#]/.test(path)) return 'The path has a "\\" or "#" that is not percent-encoded'

  let segments: string[]
  try {
    segments = split(path).map(decodeURIComponent)
  } catch {
    return 'The path has a malformed percent-escape'
  }
  if (segments.includes('.') || segments.includes('..')) return 'The path has a "." or ".." segment'
  return { segments, keys: segments.map((segment) => segment.normalize('NFC')) }
}

/** The rest of a path that lies below the base. The base itself is `/`. */
export function pathBelow(base: string, path: string): string | undefined {
  // What is no path is passed on, to be refused as a bad request.
  if (path[0] !== '/') return path
  if (path[base.length] === '/' && path.startsWith(base)) return path.slice(base.length)

  // A base may be spelled in as many ways as any other segment.
  const depth = depthOf(base)
  const segments = split(path)
  const head = splitPath(`/${segments.slice(0, depth).join('/')}`)
  const isBelow = typeof head !== 'string' && decodeURI(base) === `/${head.keys.join('/')}`
  return isBelow && segments.length >= depth ? `/${segments.slice(depth).join('/')}` : undefined
}

/** Several times quicker than `String#split` on the short paths of real requests. */
function split(path: string): string[] {
  const segments: string[] = []
  let start = 1
  for (let end = path.indexOf('/', 1); end !== -1; end = path.indexOf('/', start)) {
    segments.push(path.slice(start, end))
    start = end + 1
  }
  segments.push(path.slice(start))
  return segments
}

/** Whether a param's value could climb out of a folder that it is joined to. */
export function climbs(value: string): boolean {
  return value.includes('..') && DOT_SEGMENT.test(value)
}
