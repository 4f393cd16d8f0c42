/** The weight that an `Accept`-like header gives to the first of `names` that it lists. List the most specific first. */
export function qualityOf(header: string, names: string[]): number {
  const offers = header
    .toLowerCase()
    .split(',')
    .map((offer) => offer.split(';').map((part) => part.trim()))
  for (const name of names) {
    const offer = offers.find(([offered]) => offered === name)
    if (offer) return Number(offer.find((part) => part.startsWith('q='))?.slice(2) ?? 1) || 0
  }
  return 0
}

/**
 * Which of HTML and JSON a request prefers. At equal weight, the one that it names wins over one that only a
 * wildcard covers, and HTML wins where it names both. Undefined where it has no preference.
 */
export function preferredFormat(accept: string | null | undefined): 'html' | 'json' | undefined {
  if (!accept) return undefined
  const html = qualityOf(accept, ['text/html', 'text/*', '*/*'])
  const json = qualityOf(accept, ['application/json', 'application/*', '*/*'])
  if (html !== json) return html > json ? 'html' : 'json'
  return qualityOf(accept, ['text/html']) > 0
    ? 'html'
    : qualityOf(accept, ['application/json']) > 0
      ? 'json'
      : undefined
}
