import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Writable } from 'node:stream'
import type { RequestBody } from '../request/body.ts'
import type { RequestEvent } from '../request/event.ts'
import type { Exchange } from '../request/exchange.ts'
import { clientAddress, urlOf } from './address.ts'
import type { Served } from './dispatch.ts'
import { lend, runtimeOver, sendsEvents, type Runtime } from './loan.ts'
import { skipEnding } from './node-private.ts'
import { MAX_WAITING, wasCut } from './stalls.ts'
import { Upload } from './upload.ts'

/** Of these, Node keeps only the first. A guard must not see one value where a proxy before it saw another. */
const FIRST_ONLY = /^(?:authorization|proxy-authorization|content-type|referer|user-agent|if-(?:un)?modified-since)$/

/** A request on one of Node's sockets. */
export class NodeExchange implements Exchange {
  readonly core: Served
  readonly req: IncomingMessage
  readonly res: ServerResponse
  readonly method: string
  readonly target: string
  isUpgrade = false
  /** Undefined until something asks for the body. */
  upload: Upload | undefined = undefined
  /** Undefined until `res` has been lent. */
  loan: Promise<void> | undefined = undefined
  readonly #limit: number
  #url: string | undefined
  #isUnended = false

  constructor(core: Served, req: IncomingMessage, res: ServerResponse, limit: number) {
    this.core = core
    this.req = req
    this.res = res
    this.method = req.method!
    this.target = req.url!
    this.#limit = limit
  }

  get url(): string {
    return (this.#url ??= urlOf(this.req, this.target, this.core.proxies))
  }

  get ip(): string | undefined {
    return clientAddress(this.req, this.core.proxies)
  }

  get body(): RequestBody | null {
    if (this.method === 'GET' || this.method === 'HEAD') return null
    return (this.upload ??= new Upload(this, this.#limit)).body
  }

  get sentStatus(): number | undefined {
    return this.res.headersSent ? this.res.statusCode : undefined
  }

  /** Where the response is written: the socket or, under HTTP/2, its own stream. */
  get outlet(): Writable {
    return (this.res as { stream?: Writable }).stream ?? this.req.socket
  }

  header(name: string): string | undefined {
    const { headers, rawHeaders } = this.req
    const value = headers[name]
    if (typeof value !== 'string')
      return Array.isArray(value) ? value.join(', ') : name === 'host' ? (headers[':authority'] as string) : undefined
    let count = 0
    for (let i = 0; i < rawHeaders.length; i += 2) if (rawHeaders[i]!.length === name.length) count++
    if (count < 2 || !FIRST_ONLY.test(name)) return value
    const all = rawHeaders.filter((_, i) => i % 2 === 1 && rawHeaders[i - 1]!.toLowerCase() === name)
    return all.length > 1 ? all.join(', ') : value
  }

  *headers(): Generator<[string, string]> {
    for (const name of new Set([...Object.keys(this.req.headers), 'host'])) {
      const value = name[0] === ':' ? undefined : this.header(name)
      if (value !== undefined) yield [name, value]
    }
  }

  runtime(event: RequestEvent): Runtime {
    const { req, res } = this
    return runtimeOver({ name: 'node' }, () => {
      event.standIn?.lends()
      if (this.#isUnended) req.resume()
      if (!event.isAnswered) this.loan ??= this.#lend(event)
      return { req, res }
    })
  }

  /** For a request with nothing left to read. Unless other code has had it or listens to it, its stream is left as it is. */
  leaveUnended(hadBody: boolean): boolean {
    const { req } = this
    if (this.loan || req.httpVersionMajor !== 1 || req.listenerCount('end') + req.listenerCount('close') > 0)
      return false
    skipEnding(req, hadBody)
    return (this.#isUnended = true)
  }

  lentHeaders(): ReturnType<Exchange['lentHeaders']> {
    return this.loan && this.res.getHeaders()
  }

  whenSent(): Promise<void> | undefined {
    return this.res.headersSent ? undefined : this.loan
  }

  onLeave(listener: () => void): void {
    const { res, outlet } = this
    const onClose = (): void => {
      if (!res.writableEnded || wasCut(outlet)) listener()
    }
    if (res.destroyed || outlet.destroyed) onClose()
    else res.once('close', onClose)
  }

  #lend(event: RequestEvent): Promise<void> {
    const { core, res, outlet } = this
    core.stalls.watch(outlet)
    return lend(core, event, res).then(() => {
      if (!sendsEvents(res) || res.writableEnded) return
      core.stalls.watch(outlet, MAX_WAITING)
      res.once('finish', () => core.stalls.watch(outlet, Infinity))
    })
  }
}
