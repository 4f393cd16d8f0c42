import { listsTag } from '../request/entity-tag.ts'

/** Whether the client's copy is still good. */
export function isFresh(request: Headers, etag: string, modified: Date): boolean {
  const tags = request.get('if-none-match')
  if (tags !== null) return listsTag(tags, etag)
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
