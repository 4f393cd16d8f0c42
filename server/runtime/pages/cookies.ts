/** The `cookie` header that a browser would send to `path`, once it has had these `set-cookie` headers. */
export function cookiesAfter(header: string | undefined, setCookies: string[], path: string): string {
  let cookies = partsOf(header ?? '')
  for (const line of setCookies) {
    const [cookie = '', ...rest] = partsOf(line)
    const attributes = new Map(
      rest.map((part) => [nameOf(part).toLowerCase(), part.slice(part.indexOf('=') + 1).trim()]),
    )
    if (!isWithin(path, attributes.get('path'))) continue
    cookies = cookies.filter((other) => nameOf(other) !== nameOf(cookie))
    if (!hasExpired(attributes)) cookies.push(cookie)
  }
  return cookies.join('; ')
}

function partsOf(text: string): string[] {
  return text.split(';').flatMap((part) => part.trim() || [])
}

function nameOf(part: string): string {
  return part.split('=', 1)[0]!.trim()
}

function isWithin(path: string, scope: string | undefined): boolean {
  return !scope?.startsWith('/') || path === scope || path.startsWith(scope.endsWith('/') ? scope : `${scope}/`)
}

function hasExpired(attributes: Map<string, string>): boolean {
  const maxAge = attributes.get('max-age')
  return maxAge ? Number(maxAge) <= 0 : Date.parse(attributes.get('expires') ?? '') <= Date.now()
}
