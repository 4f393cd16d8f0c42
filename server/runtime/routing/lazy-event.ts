import type { IncomingMessage, ServerResponse } from 'node:http'
import { H3Event, type H3EventContext } from 'h3'
import type { ServerRequest } from 'srvx'
import { NodeRequest } from 'srvx/node'

/** Node's own objects for a request, and what srvx needs to make a `Request` of them. */
export interface NodeContext {
  req: IncomingMessage
  res: ServerResponse
  maxRequestBodySize: number
  trustProxy: string[] | undefined
}

type Inherited = new () => Omit<H3Event, 'app' | 'req' | 'url' | 'res' | 'runtime' | 'method' | 'waitUntil'>

function H3Members(): void {}
H3Members.prototype = H3Event.prototype

/** All of `H3Event` but its constructor, which parses the URL. */
const Base: Inherited = H3Members as unknown as Inherited

/** An `H3Event` whose `req` and `url` are made on first use. Many requests need neither. */
export class LazyEvent extends Base {
  override readonly context: H3EventContext
  /** Undefined where the request did not come from a socket. A middleware may replace `req`; these stay. */
  readonly nodeContext: NodeContext | undefined
  #original: ServerRequest | undefined
  #req: ServerRequest | undefined
  #url: URL | undefined

  /** It needs at least one of `node` and `request`. */
  constructor(context: H3EventContext, node: NodeContext | undefined, request: ServerRequest | undefined) {
    super()
    this.context = context
    this.nodeContext = node
    if (request) request.context = context
    this.#original = this.#req = request
  }

  get req(): ServerRequest {
    return (this.#req ??= this.#first())
  }

  set req(request: ServerRequest) {
    this.#req = request
  }

  get url(): URL {
    return (this.#url ??= new H3Event(this.#first(), this.context).url)
  }

  set url(url: URL) {
    this.#url = url
  }

  get method(): string {
    return this.#req?.method ?? this.nodeContext!.req.method!
  }

  /** Node's request, for as long as nothing has asked for `req`. */
  get untouched(): IncomingMessage | undefined {
    return this.#req ? undefined : this.nodeContext!.req
  }

  /** A request header that cannot repeat, by its lower-case name. */
  headerOf(name: string): string | undefined {
    return this.#req
      ? (this.#req.headers.get(name) ?? undefined)
      : (this.nodeContext!.req.headers[name] as string | undefined)
  }

  #first(): ServerRequest {
    if (!this.#original) (this.#original = new NodeRequest(this.nodeContext!)).context = this.context
    return this.#original
  }
}
