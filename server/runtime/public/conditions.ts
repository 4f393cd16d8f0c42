import { qualityOf } from '../request/negotiate.ts'
import { ENCODINGS, type Encoding } from './content.ts'

export function pickEncoding(accepted: string | null): Encoding | undefined {
  if (!accepted) return undefined
  const [br, gzip] = ENCODINGS.map((encoding) => qualityOf(accepted, [encoding, '*'])) as [number, number]
  return br > 0 && br >= gzip ? 'br' : gzip > 0 ? 'gzip' : undefined
}

/** Whether the client's copy is still good. */
export function isFresh(request: Headers, etag: string, modified: Date): boolean {
  const tags = request.get('if-none-match')
  if (tags !== null) return tags.split(',').some((tag) => tag.trim() === '*' || tag.trim().replace(/^W\//, '') === etag)
  return Date.parse(request.get('if-modified-since') ?? '') >= Date.parse(modified.toUTCString())
}

/** The one byte range that is asked for. Several ranges, or a malformed one, get the whole file, as HTTP allows. */
export function parseRange(
  request: Headers,
  size: number,
  etag: string,
  modified: Date,
): { start: number; end: number } | 'unsatisfiable' | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(request.get('range') ?? '') ?? []
  const condition = request.get('if-range')
  if ((!first && !last) || (condition !== null && condition !== etag && condition !== modified.toUTCString()))
    return undefined
  if (first && last && Number(last) < Number(first)) return undefined

  const start = first ? Number(first) : Math.max(0, size - Number(last))
  return start >= size ? 'unsatisfiable' : { start, end: first && last ? Math.min(Number(last), size - 1) : size - 1 }
}
