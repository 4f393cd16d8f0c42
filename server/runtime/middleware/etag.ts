import { createHash } from 'node:crypto'
import type { Answer } from '../request/answer.ts'
import { isFresh } from '../request/conditions.ts'
import { fullAnswers, isWhole, madeOf, withContent } from './answers.ts'
import { andThen, builtIn, type Plain } from './built-in.ts'
import { refuseOptions } from './options.ts'

/** Gives a whole 200 to `GET` or `HEAD` a weak ETag, and answers 304 to a client that has it already. */
export function etag(): Plain
export function etag(...given: unknown[]): Plain {
  refuseOptions('etag', given)
  return builtIn(({ method }, next) => (method === 'GET' || method === 'HEAD' ? andThen(next(), tagged) : next()))
}

function tagged(answer: Answer): Answer {
  if (answer.status !== 200) return answer
  const { event, headers, content } = answer
  let tag = headers.get('etag')
  if (tag === null) {
    if (!isWhole(content)) return answer
    const made = (typeof content === 'string' ? undefined : madeOf.get(content)) ?? {}
    tag = made.etag ??= `W/"${createHash('sha256').update(content).digest('base64url').slice(0, 27)}"`
    headers.set('etag', tag)
  }

  if (!isFresh(event, tag)) return answer
  const unchanged = withContent(answer, 304, null, ['content-type', 'content-encoding', 'transfer-encoding'])
  fullAnswers.set(unchanged, answer)
  return unchanged
}
