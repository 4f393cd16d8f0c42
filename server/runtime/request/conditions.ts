import { routineError } from '../errors/app-error.ts'
import type { RequestEvent } from './event.ts'
import { reply, type Reply } from './reply.ts'

// HTTP's conditional and range requests.

/** The three forms of an HTTP date. `Date.parse` alone takes nearly anything for one. */
const HTTP_DATE =
  /^[A-Z][a-z]+,? (?:\d\d[ -][A-Z][a-z]{2}[ -]\d{2,4} [\d:]{8} GMT|[A-Z][a-z]{2} [ \d]\d [\d:]{8} \d{4})$/

/** NaN for what is no date, so that every comparison with it fails. */
function timeOf(text: string | null | undefined = ''): number {
  return text && HTTP_DATE.test(text) ? Date.parse(text.endsWith('GMT') ? text : `${text} GMT`) : NaN
}

/** A tag may hold a comma. Some apps send theirs without quotes. */
function lists(header: string, isMatch: (tag: string) => boolean): boolean {
  return header.match(/(?:W\/)?"[^"]*"|[^\s,]+/g)?.some((tag) => tag === '*' || isMatch(tag)) ?? false
}

export function weakTag(etag: string): string {
  return etag.startsWith('W/') ? etag : `W/${etag}`
}

/** Whether the client's copy is still good. */
export function isFresh(event: RequestEvent, etag: string, modified?: string | null): boolean {
  const tags = event.headerOf('if-none-match')
  if (tags !== undefined) return lists(tags, (tag) => weakTag(tag) === weakTag(etag))
  return timeOf(event.headerOf('if-modified-since')) >= timeOf(modified)
}

/** Throws a 412 where the client asks for a version that this is not. */
export function checkPreconditions(event: RequestEvent, etag: string, modified: string): void {
  const tags = event.headerOf('if-match')
  const holds =
    tags === undefined
      ? !(timeOf(modified) > timeOf(event.headerOf('if-unmodified-since')))
      : lists(tags, (tag) => tag === etag)
  if (!holds) throw routineError(412, 'PRECONDITION_FAILED', 'The file has changed')
}

/**
 * The one byte range that is asked for, or the 416 to send. Several ranges, or a malformed one, get the whole body, as
 * HTTP allows. `validators` are the body's ETag and date.
 */
export function rangeOf(
  event: RequestEvent,
  size: number,
  validators: (string | null)[],
): { start: number; end: number; header: string } | Reply | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(event.headerOf('range') ?? '') ?? []
  if (event.method !== 'GET' || (!first && !last) || (first && last && Number(last) < Number(first))) return undefined
  const condition = event.headerOf('if-range')
  if (condition !== undefined && (condition.startsWith('W/') || !validators.includes(condition))) return undefined

  const start = first ? Number(first) : Math.max(0, size - Number(last))
  const end = first && last ? Math.min(Number(last), size - 1) : size - 1
  if (start < size) return { start, end, header: `bytes ${start}-${end}/${size}` }
  const error = routineError(416, 'RANGE_NOT_SATISFIABLE', `The file has ${size} bytes`)
  return reply(416, error.toJSON(), { 'content-range': `bytes */${size}` })
}
