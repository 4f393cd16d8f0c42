/** A URL without its fragment. */
export function withoutHash(url: string): string {
  return url.split('#')[0]!
}

export function here(): string {
  return withoutHash(location.href)
}

export class SchemeError extends TypeError {}

/** The absolute form of a URL that may be navigated to. */
export function httpUrl(url: string | URL, from: string): string {
  const { href, protocol } = new URL(url, from)
  if (!/^https?:$/.test(protocol))
    throw new SchemeError(`A navigation goes only to http and https URLs, not ${protocol}`)
  return href
}
