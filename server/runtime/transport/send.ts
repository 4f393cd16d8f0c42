import type { Answer } from '../request/answer.ts'
import type { RequestEvent } from '../request/event.ts'
import { sendable } from './dispatch.ts'
import type { NodeExchange } from './node-exchange.ts'
import { forgetLine } from './pipeline.ts'
import { declaresBody } from './upload.ts'
import { write, writeHead, type Sending } from './write.ts'

/** How long the rest of a refused upload is read and dropped. A client that is cut off sooner sees EPIPE, not the answer. */
const LINGER_MS = 5000

/** Sends an answer on the socket of its request, and leaves that fit for the next. */
export function send(given: Answer): void {
  const answer = sendable(given)
  const exchange = answer.event.exchange as NodeExchange
  const { core, req, res } = exchange
  const { stream } = answer
  const isOneOfMany = req.httpVersionMajor === 1

  if (exchange.outlet.destroyed) forgetLine(req.socket)
  if (isOneOfMany && core.isStopping) answer.headers.set('connection', 'close')
  if (!declaresBody(req)) {
    write(answer, exchange)
    if (!stream) exchange.leaveUnended(false)
  } else if (exchange.method === 'GET' || exchange.upload?.body.isWhole) write(answer, exchange)
  else if (stream) write(answer, exchange, () => settleUpload(answer.event, exchange))
  else {
    // Node skips a body that nobody touched, but a client whose upload was refused should stop sending.
    const isRefused = isOneOfMany && !req.complete && (answer.status === 413 || req.readableDidRead)
    const isHeld = settleUpload(answer.event, exchange, answer.status === 413)
    write(answer, exchange, undefined, isRefused && !isHeld ? linger : undefined)
  }
  if (stream || res.writableLength > 0) core.stalls.watch(exchange.outlet)
}

/** Keeps the body for as long as work that outlasts the response may read it, and else drops it. Gives whether it is kept. */
function settleUpload(event: RequestEvent, exchange: NodeExchange, isRefused = false): boolean {
  if (isRefused || !(event.hasLaterWork || exchange.upload?.body.isAwaited)) {
    exchange.upload?.drop()
    return false
  }
  const { body } = exchange
  const upload = exchange.upload
  upload?.hold()
  event.afterLaterWork(() => {
    const drop = (): void => upload?.drop()
    if (body?.isAwaited) void Promise.resolve(body.whole()).catch(drop)
    else drop()
  })
  return true
}

function linger(answer: Answer, sending: Sending): void {
  const { core, req, res } = sending
  const close = (): void => void res.end()
  const release = core.traffic.open({ endless: true, close })
  const timer = setTimeout(close, LINGER_MS)
  res.once('close', () => {
    clearTimeout(timer)
    release()
  })
  answer.headers.set('connection', 'close')
  writeHead(answer, sending)
  res.write(Buffer.from((answer.content ?? '') as string))
  res.flushHeaders()
  req.once('end', close).resume()
}
