import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Answer } from '../request/answer.ts'
import { headersOver, indexOfName, removeName, type Pairs } from '../request/header-list.ts'
import { whereOf } from '../request/recover.ts'
import { isEventStream, sendable, watchDisposal } from './dispatch.ts'
import type { NodeExchange } from './node-exchange.ts'
import { pump } from './pump.ts'

/** How long the rest of a refused upload is read and dropped. A client that is cut off sooner sees EPIPE, not the answer. */
const LINGER_MS = 5000

/** Writes an answer to the Node response of its request. */
export function send(answer: Answer): void {
  const { event } = answer
  const exchange = event.exchange as NodeExchange
  const { res } = exchange
  try {
    // The client has left, or a Node handler has answered by itself.
    if (res.destroyed || res.headersSent) answer.discard()
    else write(sendable(answer), exchange)
    watchDisposal(event, null)
  } catch (err) {
    event.log.error({ ...whereOf(event), err }, 'The response could not be sent')
    if (res.headersSent) res.destroy()
    else res.writeHead(500, 'Internal Server Error', { 'content-length': 0 }).end()
  }
}

function write(answer: Answer, exchange: NodeExchange): void {
  const { core, req, res } = exchange
  const { event, status, statusText, content } = answer
  const isStream = typeof content !== 'string' && content instanceof ReadableStream
  const endless = isStream && isEventStream(answer)
  // Node skips a body that nobody touched, but one that was read in part would stall the connection.
  const abandoned = !req.complete && !isStream && (status === 413 || req.readableDidRead)

  const pairs = answer.finalHeaders()
  if (abandoned || core.isStopping) headersOver(pairs).set('connection', 'close')
  const headers = indexOfName(pairs, 'set-cookie') === -1 ? pairs : withCookieList(pairs, res)
  if (statusText) res.writeHead(status, statusText, headers)
  else res.writeHead(status, headers)

  if (isStream && req.method !== 'HEAD') void pump(event, content, exchange, endless)
  else if (isStream) {
    content.cancel().catch(() => {})
    res.end()
  } else if (abandoned) linger(exchange, content)
  else if (content === null) res.end()
  else endWith(res, content)
}

/** `end(body)` queues an empty chunk after the body, and writing two costs a twentieth of a request more than one. */
function endWith(res: ServerResponse, body: string | Uint8Array): void {
  const { socket } = res
  if (!socket) return void res.end(body)
  socket.cork()
  res.write(body)
  socket.uncork()
  res.end()
}

/** Once anything has called `setHeader`, Node keeps only the last of a repeated name, so cookies go as one list. */
function withCookieList(pairs: Pairs, res: ServerResponse): (string | string[])[] {
  const cookies = [res.getHeader('set-cookie') ?? [], headersOver(pairs).getSetCookie()].flat() as string[]
  const rest = pairs.slice()
  removeName(rest, 'set-cookie')
  return [...rest, 'set-cookie', cookies]
}

function linger({ core, req, res }: NodeExchange, content: string | Uint8Array | null): void {
  const close = (): void => void res.end()
  const release = core.traffic.open({ endless: true, close })
  const timer = setTimeout(close, LINGER_MS)
  res.once('close', () => {
    clearTimeout(timer)
    release()
  })
  res.write(content ?? '')
  res.flushHeaders()
  // Cancelling a web stream destroys the request, and then only Node's own way to drop a body still reads it.
  ;(req as IncomingMessage & { _dump?: () => void }).once('end', close).resume()._dump?.()
  res.socket?.resume()
}
