import type { IncomingMessage, ServerResponse } from 'node:http'
import { types } from 'node:util'
import type { ServerRequest } from 'srvx'
import { NodeRequest } from 'srvx/node'
import { clientLeft, payloadTooLarge } from '../errors/app-error.ts'
import { Collector, EMPTY } from '../request/collector.ts'
import type { RequestEvent } from '../request/event.ts'
import type { Exchange } from '../request/exchange.ts'
import type { Served } from './dispatch.ts'
import { lendResponse } from './lend.ts'

/** A request on one of Node's sockets. */
export class NodeExchange implements Exchange {
  readonly core: Served
  readonly req: IncomingMessage
  readonly res: ServerResponse
  readonly #limit: number
  #request: ServerRequest | undefined

  constructor(core: Served, req: IncomingMessage, res: ServerResponse, limit: number) {
    this.core = core
    this.req = req
    this.res = res
    this.#limit = limit
  }

  get method(): string {
    return this.req.method!
  }

  get target(): string {
    return this.req.url!
  }

  get canUpgrade(): boolean {
    return true
  }

  get sentStatus(): number | undefined {
    return this.res.headersSent ? this.res.statusCode : undefined
  }

  get request(): ServerRequest {
    const { req, res, core } = this
    return (this.#request ??= new NodeRequest({
      req,
      res,
      maxRequestBodySize: this.#limit,
      trustProxy: core.trustProxy,
    }))
  }

  header(name: string): string | undefined {
    return this.req.headers[name] as string | undefined
  }

  readBody(event: RequestEvent): Buffer | Promise<Buffer> | undefined {
    if (event.usedReq && !isOriginal(event.usedReq)) return undefined
    const { req } = this
    const isEmpty = !req.headers['transfer-encoding'] && (req.headers['content-length'] ?? '0') === '0'
    if (isEmpty && req.httpVersionMajor === 1) return EMPTY
    return req.readableFlowing === null && !req.readableDidRead ? readSocket(event, req) : undefined
  }

  lend(event: RequestEvent): void {
    lendResponse(event, this.res)
  }
}

/** h3's own body limit puts a proxy in the request's place. */
function isOriginal(req: Request): boolean {
  return Object.getPrototypeOf(req) === NodeRequest.prototype && !types.isProxy(req)
}

function readSocket(event: RequestEvent, source: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    if (source.destroyed) return reject(clientLeft())
    const body = new Collector(event.plan.bodyLimit)
    const onData = (chunk: Buffer): void => {
      if (body.add(chunk)) return
      source.off('data', onData).off('end', onEnd).pause()
      reject(payloadTooLarge(event.plan.bodyLimit))
    }
    const onEnd = (): void => resolve((event.rawBody = body.bytes()))
    source.on('data', onData).on('end', onEnd)
    source.on('close', () => source.readableEnded || reject(clientLeft()))
  })
}
