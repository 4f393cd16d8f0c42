import type { ServerRequest } from 'srvx'
import type { Logger } from 'pino'
import { copyRequest } from '../request/copy.ts'
import { RequestEvent } from '../request/event.ts'
import { STAGED_HEADERS } from '../request/h3-private.ts'
import type { Plan } from '../request/plan.ts'
import { cookiesAfter } from './cookies.ts'

/**
 * A `GET` inside another request: for a layout's data, or for a form's page. It has what middleware has added, and starts
 * again from the raw input. The headers that it stages are the request's, and the status is its own.
 */
export class ReadEvent extends RequestEvent {
  readonly #outer: RequestEvent
  #req: ServerRequest | undefined
  #log: Logger | undefined

  constructor(outer: RequestEvent, plan: Plan) {
    super(outer.core, plan, { ...outer.context, params: { ...outer.rawParams } }, outer.exchange, outer)
    this.#outer = outer
    this.deadline = outer.deadline
    this.locals = { ...outer.locals }
    this.res[STAGED_HEADERS] = outer.res.headers
    if (outer.method !== 'GET' && outer.method !== 'HEAD') this.#req = this.#asGet()
  }

  override get req(): ServerRequest {
    return this.#req ?? this.#outer.req
  }

  override set req(request: ServerRequest) {
    this.#req = request
  }

  override get url(): URL {
    return this.#outer.url
  }

  override set url(url: URL) {
    this.#outer.url = url
  }

  override get method(): string {
    return this.#req?.method ?? this.#outer.method
  }

  override headerOf(name: string): string | undefined {
    return this.#req ? (this.#req.headers.get(name) ?? undefined) : this.#outer.headerOf(name)
  }

  override get log(): Logger {
    return this.#log ?? this.#outer.log
  }

  override set log(log: Logger) {
    this.#log = log
  }

  /** The request that the browser would send next, with the cookies that this one has set. */
  #asGet(): ServerRequest {
    const outer = this.#outer
    const request = Object.assign(copyRequest(outer.req, { method: 'GET' }), { context: this.context })
    const lent = [outer.exchange.lentHeaders()?.['set-cookie'] ?? []].flat().map(String)
    const cookie = cookiesAfter(
      outer.headerOf('cookie'),
      [...lent, ...outer.res.headers.getSetCookie()],
      outer.url.pathname,
    )
    if (cookie) request.headers.set('cookie', cookie)
    else request.headers.delete('cookie')
    return request
  }
}
