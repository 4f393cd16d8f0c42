import { Answer, type Content } from '../request/answer.ts'
import type { Encoding } from '../request/encoding.ts'
import type { RequestEvent } from '../request/event.ts'
import { toPairs } from '../request/header-list.ts'

// What the middleware that read or replace an answer's content share.

/** By each 304 of `etag()`, the 200 that it stands for. A 304 must have that one's `Vary` and `ETag`. */
export const fullAnswers: WeakMap<Answer, Answer> = new WeakMap()

/** By each body that `cache()` keeps, and which so never changes: what has been made of it, for the next hit. */
export const madeOf: WeakMap<object, { etag?: string } & { [Name in Encoding]?: Uint8Array }> = new WeakMap()

/** Whether content is all there, so that using it waits for nothing. */
export function isWhole(content: Content): content is string | Uint8Array {
  return typeof content === 'string' || content instanceof Uint8Array
}

/** An answer with the same headers, but for those that described only the old content. */
export function withContent(answer: Answer, status: number, content: Content, dropped: string[]): Answer {
  const made = new Answer(answer.event, status, content, toPairs(answer.headers))
  if (status === answer.status) made.statusText = answer.statusText
  for (const name of ['content-length', 'content-digest', ...dropped]) made.headers.delete(name)
  return made
}

/** Gives all that was said under a header's name. */
export type HeaderReader = (name: string) => string

/** Node middleware, such as helmet, writes on Node's own response. */
export function readerOf(event: RequestEvent, headers: Headers | undefined): HeaderReader {
  const lent = event.exchange.lentHeaders()
  return (name) =>
    lent?.[name] === undefined ? (headers?.get(name) ?? '') : `${headers?.get(name) ?? ''},${String(lent[name])}`
}

/** The members of a header that is a list, in lower case. */
export function tokensOf(headers: Headers, name: string): string[] {
  return (
    headers
      .get(name)
      ?.toLowerCase()
      .match(/[^\s,]+/g) ?? []
  )
}
