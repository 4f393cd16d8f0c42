import type { IncomingMessage } from 'node:http'
import { clientLeft } from '../errors/app-error.ts'
import { RequestBody } from '../request/body.ts'
import type { NodePair } from './loan.ts'

export function declaresBody({ headers, httpVersionMajor }: IncomingMessage): boolean {
  return (
    headers['transfer-encoding'] !== undefined ||
    (headers['content-length'] ?? (httpVersionMajor === 1 ? '0' : '')) !== '0'
  )
}

interface Uploading extends NodePair {
  leaveUnended(hadBody: boolean): boolean
}

/** The body of a request on a socket. Nothing is read before a reader asks. */
export class Upload {
  readonly body: RequestBody
  readonly #req: IncomingMessage
  readonly #exchange: Uploading
  #onData: ((chunk: Buffer | string) => void) | undefined

  constructor(exchange: Uploading, limit: number) {
    this.#req = exchange.req
    this.#exchange = exchange
    this.body = new RequestBody(declaresBody(exchange.req) ? () => this.#flow() : undefined, limit)
  }

  /** Node drops a body that nothing has begun to read when its response ends. This keeps it for a later reader. */
  hold(): void {
    if (this.body.isEmpty || !this.#listen()) return
    const req = this.#req
    // What has come is taken now, since Node looks only at whether more has been asked of the socket.
    while (req.readableLength > 0 && req.read() !== null);
    req.read(0)
    // Once its response has ended, a request is no longer told that its connection has.
    const onClose = (): unknown => req.complete || this.body.fail(clientLeft())
    if (req.complete || req.httpVersionMajor !== 1) return
    const { socket } = req
    socket.once('close', onClose)
    req.once('end', () => socket.off('close', onClose))
  }

  /** Reads the rest into nothing, so that the connection is free for its next request. */
  drop(): void {
    if (this.#req.readableEnded) return
    this.body.fail()
    if (this.#onData) this.#req.off('data', this.#onData).resume()
  }

  #flow(): void {
    const req = this.#req
    const isUnread = !this.#onData && req.readableFlowing === null && !req.readableDidRead && !req.readableEncoding
    if (isUnread && req.readableLength === Number(req.headers['content-length'])) {
      this.body.add(req.read() as Buffer)
      this.body.end()
      if (!this.#exchange.leaveUnended(true)) req.resume()
    } else if (this.#listen()) req.resume()
  }

  #listen(): boolean {
    if (this.#onData) return true
    const { body } = this
    const req = this.#req
    if (req.readableDidRead || req.readableEnded || this.#exchange.res.writableEnded) {
      // Node middleware that reads a body may leave it here.
      const { rawBody } = req as { rawBody?: unknown }
      if (Buffer.isBuffer(rawBody)) body.add(rawBody)
      if (Buffer.isBuffer(rawBody)) body.end()
      body.fail()
    } else if (req.destroyed) body.fail(clientLeft())
    else {
      const onData = (chunk: Buffer | string): void => {
        const bytes = typeof chunk === 'string' ? Buffer.from(chunk, req.readableEncoding!) : chunk
        if (!body.add(bytes)) req.pause()
      }
      req.on('data', (this.#onData = onData))
      // Node takes the listener off when it drops a body, and HTTP/2 ends one that was cut short.
      req.on('end', () =>
        req.listenerCount('data') === 0 ? body.fail() : req.aborted ? body.fail(clientLeft()) : body.end(),
      )
      req.on('close', () => req.readableEnded || body.fail(clientLeft()))
    }
    return this.#onData !== undefined
  }
}
