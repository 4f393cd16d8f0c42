/** The path of a request target, which proxies may send as a whole URL. */
export function pathOfTarget(target: string): string {
  const query = target.indexOf('?')
  const path = query === -1 ? target : target.slice(0, query)
  return path[0] === '/' ? path : path.replace(/^https?:\/\/[^/]+\/?/i, '/')
}

/** How many segments an app's base has. */
export function depthOf(base: string | undefined): number {
  return base ? base.split('/').length - 1 : 0
}
