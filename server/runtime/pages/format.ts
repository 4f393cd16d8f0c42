import type { RequestEvent } from '../request/event.ts'
import { preferredFormat } from '../request/negotiate.ts'

export type Format = 'html' | 'json' | undefined

/** Clients send few different `Accept` headers, and parsing one costs as much as the rest of a small request. */
const known = new Map<string, Format>()
const MAX_KNOWN = 100

export function formatOf(event: RequestEvent): Format {
  const accept = event.headerOf('accept')
  if (accept === undefined) return undefined
  if (!known.has(accept)) {
    if (known.size === MAX_KNOWN) known.clear()
    known.set(accept, preferredFormat(accept))
  }
  return known.get(accept)
}

export function varyOnAccept({ res: { headers } }: { res: { headers: Headers } }): void {
  if (!/(?:^|,)\s*accept\s*(?:,|$)/i.test(headers.get('vary') ?? '')) headers.append('vary', 'Accept')
}
