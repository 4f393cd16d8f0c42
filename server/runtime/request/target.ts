/** The path of a request target, which proxies may send as a whole URL. */
export function pathOfTarget(target: string): string {
  const query = target.indexOf('?')
  const path = query === -1 ? target : target.slice(0, query)
  return path[0] === '/' ? path : path.replace(/^https?:\/\/[^/]+\/?/i, '/')
}
