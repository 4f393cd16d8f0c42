import { ServerResponse } from 'node:http'
import type { Writable } from 'node:stream'
import type { Answer } from '../request/answer.ts'
import { addsUp, type Pairs } from '../request/header-list.ts'
import { joinRepeats } from '../request/merge.ts'
import { whereOf } from '../request/recover.ts'
import { watchDisposal, type Served } from './dispatch.ts'
import { flushHead, type NodePair } from './loan.ts'
import { sendWithHead } from './node-private.ts'
import { Outflow } from './outflow.ts'
import { cut } from './stalls.ts'

/** Where an answer is written. */
export interface Sending extends NodePair {
  readonly core: Served
  readonly outlet: Writable
  /** Set where other code has had `res`. */
  readonly loan: Promise<void> | undefined
}

const { end: ownEnd, write: ownWrite, writeHead: ownWriteHead } = ServerResponse.prototype

/** Writes an answer to a Node response. `beforeEnd` is called when a stream has run out. */
export function write(
  answer: Answer,
  sending: Sending,
  beforeEnd?: () => void,
  writeWhole: (answer: Answer, sending: Sending) => void = writeAndEnd,
): void {
  const { event, stream } = answer
  const { res } = sending
  try {
    // The client has left, or a Node handler has answered by itself.
    if (res.headersSent || res.destroyed || sending.outlet.destroyed) {
      answer.discard()
      event.finish()
    } else if (!stream) {
      writeWhole(answer, sending)
      event.finish()
    } else if (event.exchange.method === 'HEAD') {
      writeHead(answer, sending)
      answer.discard()
      beforeEnd?.()
      res.end()
      event.finish()
    } else {
      writeHead(answer, sending)
      void pump(answer, stream, sending, beforeEnd)
    }
    watchDisposal(event)
  } catch (err) {
    event.log.error({ ...whereOf(event), err }, 'The response could not be sent')
    answer.discard()
    if (res.headersSent) return void res.destroy()
    for (const name of res.getHeaderNames()) res.removeHeader(name)
    res.writeHead(500, 'Internal Server Error', { 'content-length': 0 }).end()
  }
}

/** Whether nothing can have wrapped the response's methods, as Node middleware does, or set a header on it. */
function isUntouched({ res, loan }: Sending): boolean {
  return !loan && res.end === ownEnd && res.write === ownWrite && res.writeHead === ownWriteHead
}

export function writeHead(answer: Answer, sending: Sending): void {
  const { status, statusText } = answer
  const { req, res } = sending
  const pairs = answer.finalHeaders()
  if (isUntouched(sending) && res.getHeaderNames().length === 0) {
    if (statusText) res.writeHead(status, statusText, pairs)
    else res.writeHead(status, pairs)
    return
  }

  // As under Express, the head is left for the first write to send, so that a wrapper can still change it.
  res.statusCode = status
  const isOneOfMany = req.httpVersionMajor === 1
  if (statusText && isOneOfMany) res.statusMessage = statusText
  for (const [name, values] of mergedWith(res, pairs)) {
    if (isOneOfMany || name !== 'connection') res.setHeader(name, name === 'set-cookie' ? values : values[0]!)
  }
  // Node garbles a Latin-1 value here once it knows the length, as it does in `end`.
  if (/[\x80-\xff]/.test(String(res.getHeader('content-disposition')))) res.writeHead(status)
}

/** The answer's headers win over those on the response, but cookies and `vary` add up. */
function mergedWith(res: ServerResponse, own: Pairs): Map<string, string[]> {
  const earlier = res
    .getHeaderNames()
    .filter(addsUp)
    .flatMap((name) => [res.getHeader(name)].flat().flatMap((value) => [name, String(value)]))
  const pairs = [...earlier, ...own]
  joinRepeats(pairs)
  const headers = new Map<string, string[]>()
  for (let i = 0; i < pairs.length; i += 2) headers.set(pairs[i]!, [...(headers.get(pairs[i]!) ?? []), pairs[i + 1]!])
  return headers
}

function writeAndEnd(answer: Answer, sending: Sending): void {
  const { res } = sending
  const content = answer.content as string | Uint8Array | null
  writeHead(answer, sending)
  if (content === null) return void res.end()

  // Node sends the head in the encoding of the text that follows it, and a header's must be Latin-1.
  const body = typeof content === 'string' && answer.length !== content.length ? Buffer.from(content) : content
  if (typeof body !== 'string') res.end(body)
  else if (!isUntouched(sending)) res.end(Buffer.from(body))
  else if (sendWithHead(res, body)) res.end()
  else res.end(body, 'latin1')
}

/** Sends a stream at the client's pace. It never rejects. */
async function pump(
  answer: Answer,
  stream: ReadableStream<Uint8Array>,
  sending: Sending,
  beforeEnd?: () => void,
): Promise<void> {
  const { core, res, outlet } = sending
  const { event } = answer
  let wake: (() => void) | undefined
  const outflow = new Outflow(answer, stream, () => cut(outlet))
  const release = core.traffic.open({
    endless: outflow.isEndless,
    close() {
      outflow.cancel()
      // Ending a body that has an end of its own would make half of it look whole.
      if (!outflow.isEndless || wake) res.destroy()
    },
  })
  res.on('drain', () => wake?.())
  res.once('close', () => {
    if (!outflow.isOver) event.log.info(whereOf(event), 'The client left in mid-stream')
    outflow.cancel()
    wake?.()
  })
  // The head waits for a first chunk that is ready, to share its packet, and for no other.
  const flush = setImmediate(() => outflow.isOver || flushHead(res))

  // A page with deferred values says this, so that its shell is shown first.
  const isUrgent = outflow.isEndless || res.getHeader('x-accel-buffering') === 'no'

  try {
    for (let chunk = await outflow.read(); chunk; chunk = await outflow.read()) {
      const hasRoom = res.write(chunk)
      // Express's compression holds a chunk back until it is told otherwise.
      if (isUrgent) (res as { flush?: () => void }).flush?.()
      if (!hasRoom && !outflow.isOver) await new Promise<void>((resolve) => (wake = resolve))
      wake = undefined
    }
    beforeEnd?.()
    if (!res.destroyed && !outlet.destroyed && !res.writableEnded) res.end()
  } catch {
    outflow.cancel()
    res.destroy()
  } finally {
    clearImmediate(flush)
    release()
    event.finish()
  }
}
