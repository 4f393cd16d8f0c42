import { H3Event, type H3EventContext } from 'h3'
import type { ServerRequest } from 'srvx'
import type { Exchange } from './exchange.ts'
import { EventBase } from './h3-private.ts'

/** An `H3Event` whose `req` and `url` are made on first use. Many requests need neither. */
export class LazyEvent extends EventBase {
  override readonly context: H3EventContext
  /** A middleware may replace `req`; this stays. */
  readonly exchange: Exchange
  #req: ServerRequest | undefined
  #url: URL | undefined

  constructor(context: H3EventContext, exchange: Exchange) {
    super()
    this.context = context
    this.exchange = exchange
  }

  get req(): ServerRequest {
    return (this.#req ??= this.#original())
  }

  set req(request: ServerRequest) {
    this.#req = request
  }

  get url(): URL {
    return (this.#url ??= new H3Event(this.#original(), this.context).url)
  }

  set url(url: URL) {
    this.#url = url
  }

  get method(): string {
    return this.#req?.method ?? this.exchange.method
  }

  /** `req`, if anything has asked for it. */
  get usedReq(): ServerRequest | undefined {
    return this.#req
  }

  /** A request header that cannot repeat, by its lower-case name. */
  headerOf(name: string): string | undefined {
    return this.#req ? (this.#req.headers.get(name) ?? undefined) : this.exchange.header(name)
  }

  #original(): ServerRequest {
    const { request } = this.exchange
    request.context = this.context
    return request
  }
}
