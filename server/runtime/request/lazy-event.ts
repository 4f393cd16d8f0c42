import { H3Event, type H3EventContext } from 'h3'
import type { ServerRequest } from 'srvx'
import type { RequestEvent } from './event.ts'
import type { Exchange } from './exchange.ts'
import { EventBase } from './h3-private.ts'
import { LazyRequest } from './lazy-request.ts'

/** An `H3Event` whose `req` and `url` are made on first use. Many requests need neither. */
export class LazyEvent extends EventBase {
  override readonly context: H3EventContext
  /** A middleware may replace `req`; this stays. */
  readonly exchange: Exchange
  /** The bytes of the request body, once `rawBody` or validation has asked for them. */
  rawBody: Buffer | Promise<Buffer> | undefined = undefined
  #req: ServerRequest | undefined
  #url: URL | undefined

  constructor(context: H3EventContext, exchange: Exchange) {
    super()
    this.context = context
    this.exchange = exchange
  }

  get req(): ServerRequest {
    return (this.#req ??= new LazyRequest(
      this as LazyEvent as RequestEvent,
      this.rawBody !== undefined,
    ) as unknown as ServerRequest)
  }

  set req(request: ServerRequest) {
    this.#req = request
  }

  get url(): URL {
    return (this.#url ??= new H3Event({ url: this.exchange.url } as Request, this.context).url)
  }

  set url(url: URL) {
    this.#url = url
  }

  get method(): string {
    return this.#req?.method ?? this.exchange.method
  }

  /** `url`, if anything has asked for it. */
  get usedUrl(): URL | undefined {
    return this.#url
  }

  /** `req`, if anything has asked for it. */
  get usedReq(): ServerRequest | undefined {
    return this.#req
  }

  /** A request header, by its lower-case name. */
  headerOf(name: string): string | undefined {
    return this.#req ? (this.#req.headers.get(name) ?? undefined) : this.exchange.header(name)
  }
}
