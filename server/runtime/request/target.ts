const ORIGIN = /https?:\/\/[^/?]+/iy

/** The path of a request target, which may be a whole URL. */
export function pathOfTarget(target: string): string {
  ORIGIN.lastIndex = 0
  const start = target[0] !== '/' && ORIGIN.test(target) ? ORIGIN.lastIndex : 0
  const query = target.indexOf('?', start)
  const path = query === -1 ? target.slice(start) : target.slice(start, query)
  return start > 0 && path === '' ? '/' : path
}

/** How many segments an app's base has. */
export function depthOf(base: string | undefined): number {
  return base ? base.split('/').length - 1 : 0
}
