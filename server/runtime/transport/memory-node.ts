import { IncomingMessage, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import { Duplex, PassThrough } from 'node:stream'
import { Chunks } from '../request/chunks.ts'
import type { Exchange } from '../request/exchange.ts'
import { hasNoBody } from '../request/to-answer.ts'
import type { NodePair } from './loan.ts'

/** Node's request and response for a request that has no socket, so that Node middleware works in-process too. */
export interface MemoryPair extends NodePair {
  /** Stands for the socket: destroying it is the client leaving. */
  outlet: Duplex
  /** What is written to `res`, from when its head would be sent. */
  response: Promise<Response>
}

export function memoryPair(exchange: Exchange): MemoryPair {
  const url = new URL(exchange.url)
  const outlet = new Duplex({ read() {}, write: (_chunk, _encoding, done) => done() }).on('error', () => {})
  const itself = (): Duplex => outlet
  const socket = Object.assign(outlet, {
    remoteAddress: exchange.ip,
    encrypted: url.protocol === 'https:',
    setTimeout: itself,
    setNoDelay: itself,
    setKeepAlive: itself,
  }) as unknown as Socket
  const req = requestOn(socket, exchange, url)
  const res = new ServerResponse(req)
  res.assignSocket(socket)
  return { req, res, outlet, response: capture(res, outlet) }
}

function requestOn(socket: Socket, exchange: Exchange, url: URL): IncomingMessage {
  const { body } = exchange
  const headers: Record<string, string> = { host: url.host, ...Object.fromEntries(exchange.headers()) }
  // Body parsers take a request with neither header for one without a body.
  if (body && !headers['content-length']) headers['transfer-encoding'] = 'chunked'
  const req = Object.assign(new IncomingMessage(socket), {
    method: exchange.method,
    url: url.pathname + url.search,
    httpVersion: '1.1',
    httpVersionMajor: 1,
    httpVersionMinor: 1,
    headers,
    rawHeaders: Object.entries(headers).flat(),
    complete: !body,
  })
  let next: (() => Promise<Uint8Array | undefined>) | undefined
  req._read = (size) => {
    // Until Node's own has run, a request that flows to a `data` listener stops after its first chunk.
    IncomingMessage.prototype._read.call(req, size)
    next ??= body?.chunks() ?? (() => Promise.resolve(undefined))
    next().then(
      (chunk) => {
        req.complete = !chunk
        req.push(chunk ?? null)
      },
      // Destroying the request would take the response with it.
      (error: Error) => (req.listenerCount('error') > 0 ? req.emit('error', error) : req.destroy()),
    )
  }
  return req
}

/** Node still keeps the response's state and tells of it. The body alone goes elsewhere, so nothing is parsed back. */
function capture(res: ServerResponse, outlet: Duplex): Promise<Response> {
  const { writeHead, end } = res
  const body = new PassThrough().on('error', () => {}).on('drain', () => res.emit('drain'))
  const hasBody = (): boolean => res.req.method !== 'HEAD' && !hasNoBody(res.statusCode)
  /** As on a socket, a head that is written goes out only with the body, the end or `flushHeaders`. */
  let sendHead: (() => void) | undefined
  const flushHeaders = (): void => {
    if (!res.headersSent) res.writeHead(res.statusCode)
    sendHead?.()
  }
  const writeBody = (chunk: unknown, ...rest: unknown[]): boolean => {
    if (!res.headersSent) res.writeHead(res.statusCode)
    if (hasBody()) sendHead?.()
    return Reflect.apply(body.write, body, [hasBody() ? chunk : '', ...rest]) as boolean
  }
  body.once('close', () => body.writableEnded || outlet.destroy())
  res.once('finish', () => outlet.destroy())

  return new Promise((resolve, reject) => {
    outlet.once('close', () => {
      const error = new Error('The response was cut short')
      if (!body.writableEnded) body.destroy(error)
      reject(error)
    })
    Object.assign(res, { write: writeBody, flushHeaders })
    res.writeHead = (...args: unknown[]) => {
      Reflect.apply(writeHead, res, args)
      const headers = Object.entries(res.getHeaders())
        .filter(([name]) => !['connection', 'keep-alive', 'transfer-encoding'].includes(name))
        .flatMap(([name, values]) => [values].flat().map((value): [string, string] => [name, String(value)]))
      const response = new Response(hasBody() ? new Chunks(body).stream : null, { status: res.statusCode, headers })
      sendHead = () => resolve(response)
      return res
    }
    res.end = (...args: unknown[]) => {
      if (body.writableEnded) return res
      const [chunk = '', encoding] = args.filter((arg) => typeof arg !== 'function') as [string?, BufferEncoding?]
      if (!res.headersSent && hasBody() && !res.hasHeader('content-length'))
        res.setHeader('content-length', Buffer.byteLength(chunk ?? '', encoding))
      writeBody(chunk ?? '', encoding)
      body.end()
      flushHeaders()
      return Reflect.apply(
        end,
        res,
        args.filter((arg) => typeof arg === 'function'),
      ) as ServerResponse
    }
  })
}
