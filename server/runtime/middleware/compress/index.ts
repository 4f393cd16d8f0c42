import { z } from 'zod'
import type { Answer, Content, MaybeAnswer } from '../../request/answer.ts'
import { weakTag } from '../../request/conditions.ts'
import { encode, encodeSync, isText, pickEncoding, type Encoding } from '../../request/encoding.ts'
import { after, type Maybe } from '../../request/maybe.ts'
import { fullAnswers, isWhole, madeOf, readerOf, tokensOf, withContent } from '../answers.ts'
import { andThen, builtIn, type Plain } from '../built-in.ts'
import { optionsOf, perApp, type Options } from '../options.ts'
import { encodeStream } from './stream.ts'

/** The options of `compress()`. */
export interface CompressOptions {
  /** The fewest bytes that are worth compressing. Default: 1,024. */
  threshold?: number
}

const schema = optionsOf({ threshold: z.int().nonnegative().default(1024) })

/** Up to this length, the trip to another thread would cost about as much as the work. */
const SYNC_UP_TO = 32 * 1024

/** Compresses text with Brotli or gzip, as the client prefers. */
export function compress(options: Options<CompressOptions> = {}): Plain {
  const settingsOf = perApp('compress', options, schema, (checked) => checked)
  return builtIn((event, next) => {
    const { threshold } = settingsOf(event)
    // Public files have compressed copies, each with a tag of its own.
    if (event.plan.kind === 'public') return next()
    return andThen(next(), (answer) => compressed(answer, threshold))
  })
}

function compressed(answer: Answer, threshold: number): MaybeAnswer {
  const { event, status } = answer
  if (event.interruption || !isWorthIt(fullAnswers.get(answer) ?? answer, threshold)) return answer
  const { headers, content } = answer
  if (!tokensOf(headers, 'vary').some((name) => name === '*' || name === 'accept-encoding'))
    headers.append('vary', 'Accept-Encoding')
  const encoding = pickEncoding(event.headerOf('accept-encoding'))
  if (!encoding) return answer

  const tag = headers.get('etag')
  if (tag !== null) headers.set('etag', weakTag(tag))
  const finish = (encoded: Content): Answer => {
    const made = withContent(answer, status, encoded, ['accept-ranges', 'repr-digest'])
    made.headers.set('content-encoding', encoding)
    return made
  }
  if (content === null) return answer
  if (!isWhole(content)) return finish(encodeStream(content, encoding))
  return after(encodeWhole(content, encoding), finish)
}

function encodeWhole(content: string | Uint8Array, encoding: Encoding): Maybe<Uint8Array> {
  const made = typeof content === 'string' ? undefined : madeOf.get(content)
  if (made?.[encoding]) return made[encoding]
  const result = content.length <= SYNC_UP_TO ? encodeSync(content, encoding) : encode(content, encoding, 'quick')
  return after(result, (encoded) => {
    // Both encodings together then take no more memory than the body. zlib's own buffer is larger than its result.
    if (made && encoded.length <= content.length / 2) made[encoding] = new Uint8Array(encoded)
    return encoded
  })
}

function isWorthIt(answer: Answer, threshold: number): boolean {
  const { content } = answer
  if (content === null || answer.status === 206) return false
  if (isWhole(content) ? Buffer.byteLength(content) < Math.max(threshold, 1) : answer.isSpent) return false
  const { headers } = answer
  const type = headers.get('content-type') ?? ''
  return (
    isText(type) &&
    // Each open event stream would hold an encoder's memory, to save a few bytes.
    !/^text\/event-stream/i.test(type) &&
    !headers.has('content-encoding') &&
    !headers.has('content-range') &&
    !/\bno-transform\b/i.test(readerOf(answer.event, headers)('cache-control'))
  )
}
