import { Answer } from './answer.ts'
import { Chunks, toBytes, type Flowing } from './chunks.ts'
import { encodingTest, TELLING_SIZE } from './encoded.ts'
import type { RequestEvent } from './event.ts'
import { indexOfName, removeName, type Pairs } from './header-list.ts'

/** How long the head waits for a stream's first byte, so that a stream which fails at once is an error like any other. */
const FIRST_BYTE_MS = 1000

/** An answer whose body is a stream of any kind. */
export function streamAnswer(
  event: RequestEvent,
  status: number,
  body: ReadableStream | Flowing,
  pairs: Pairs,
): Answer {
  // The server frames the body itself.
  removeName(pairs, 'transfer-encoding')
  const isWeb = body instanceof ReadableStream
  if (isWeb && body.locked) throw alreadyRead()
  const isEncoded = encodingTestOf(event, status, pairs)
  if (isWeb && !isEncoded) return new Answer(event, status, body, pairs)

  const chunks = new Chunks(body)
  const answer = new Answer(event, status, chunks.stream, pairs)
  const isEndless = answer.isEventStream
  if (isEndless && !isEncoded) return answer

  // A body that states an encoding may have come from fetch, and no head is right for it until its bytes have been seen.
  const isPatient = isWeb && !isEndless
  const giveUp = (): void => chunks.cancel()
  if (isPatient && event.signal.aborted) giveUp()
  else if (isPatient) event.signal.addEventListener('abort', giveUp)
  return answer.readyAfter(
    new Promise((resolve, reject) => {
      let isLate = false
      const timer = isPatient ? undefined : setTimeout(() => resolve(void (isLate = true)), FIRST_BYTE_MS)
      const check = (start: Buffer): void => {
        if (!isLate && isEncoded && !isEncoded(start)) dropEncoding(answer)
      }
      void chunks
        .start(isEncoded ? TELLING_SIZE : 1, () => isLate)
        .then(check)
        .then(resolve, reject)
        .finally(() => (isPatient ? event.signal.removeEventListener('abort', giveUp) : clearTimeout(timer)))
    }),
  )
}

/** An answer whose body is text or bytes, where its headers may have been copied from another server's. */
export function wholeAnswer(event: RequestEvent, status: number, body: string | Uint8Array, pairs: Pairs): Answer {
  const isEncoded = encodingTestOf(event, status, pairs)
  const answer = new Answer(event, status, body, pairs)
  if (isEncoded && body.length > 0 && (typeof body === 'string' || !isEncoded(toBytes(body)))) dropEncoding(answer)
  return answer
}

function encodingTestOf(event: RequestEvent, status: number, pairs: Pairs): ReturnType<typeof encodingTest> {
  const staged = event.staged?.pairs
  const header = valueIn(pairs, 'content-encoding') ?? (staged && valueIn(staged, 'content-encoding'))
  // A part of an encoded body starts with nothing to go by.
  return header === undefined || status === 206 ? undefined : encodingTest(header)
}

function valueIn(pairs: Pairs, name: string): string | undefined {
  const at = indexOfName(pairs, name)
  return at === -1 ? undefined : pairs[at + 1]
}

export function dropEncoding({ headers }: Answer): void {
  headers.delete('content-encoding')
  headers.delete('content-length')
}

export function alreadyRead(): Error {
  return new TypeError(
    'The body of this response has already been read. Make a new Response for each request, or read a clone().',
  )
}
