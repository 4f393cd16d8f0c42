import type { ServerRequest } from 'srvx'
import { RequestBody, type BodySource } from '../request/body.ts'
import { toBytes } from '../request/chunks.ts'
import type { RequestEvent } from '../request/event.ts'
import type { Exchange } from '../request/exchange.ts'
import { behindProxy } from './address.ts'
import type { Served } from './dispatch.ts'
import { isInner, lend, runtimeOver, type Runtime } from './loan.ts'
import { memoryPair, type MemoryPair } from './memory-node.ts'
import type { Sending } from './write.ts'

/** A request that came as a `Request`: from a test, from another host, or from inside another request. */
export class FetchExchange implements Exchange {
  readonly method: string
  readonly url: string
  readonly isUpgrade = false
  /** Undefined until other code asks for Node's objects. The answer is then written to them. */
  node: (MemoryPair & Sending) | undefined = undefined
  readonly #core: Served
  readonly #request: ServerRequest
  readonly #limit: number
  readonly #forwardedIp: string | undefined
  #onLent: ((response: Promise<Response>) => void) | undefined
  #body: RequestBody | null | undefined
  #left: AbortController | undefined

  constructor(core: Served, request: ServerRequest, url: string, limit: number) {
    this.method = request.method
    const client = core.proxies && !isInner(request) ? behindProxy(request, url, core.proxies) : undefined
    this.url = client?.url ?? url
    this.#forwardedIp = client?.ip
    this.#core = core
    this.#request = request
    this.#limit = limit
  }

  get target(): string {
    return this.url
  }

  get ip(): string | undefined {
    return this.#forwardedIp ?? this.#request.ip
  }

  get body(): RequestBody | null {
    if (this.#body !== undefined) return this.#body
    if (this.method === 'GET' || this.method === 'HEAD') return null
    const length = Number(this.header('content-length'))
    const isSmall = length > 0 && length <= this.#limit
    // On Bun, even asking a request for its stream costs more than all the rest.
    if (!isSmall && !this.#request.body) return (this.#body = null)
    return (this.#body = new RequestBody(sourceOf(this.#request, isSmall), this.#limit))
  }

  get sentStatus(): number | undefined {
    return this.node?.res.headersSent ? this.node.res.statusCode : undefined
  }

  header(name: string): string | undefined {
    return this.#isStale(name) ? undefined : (this.#request.headers.get(name) ?? undefined)
  }

  headers(): [string, string][] {
    return [...this.#request.headers].filter(([name]) => !this.#isStale(name))
  }

  runtime(event: RequestEvent): Runtime {
    const request = this.#request
    // A host that runs on Node has its own objects to give.
    if (!isInner(request) && request.runtime?.node) return request.runtime
    return runtimeOver(request.runtime ?? { name: 'generic' }, () => {
      event.standIn?.lends()
      if (!event.isAnswered) this.node ??= this.#lend(event)
      return this.node && { req: this.node.req, res: this.node.res }
    })
  }

  lentHeaders(): ReturnType<Exchange['lentHeaders']> {
    return this.node?.res.getHeaders()
  }

  whenSent(): Promise<void> | undefined {
    return this.sentStatus === undefined ? this.node?.loan : undefined
  }

  onLeave(listener: (reason?: unknown) => void): void {
    const signals = [this.#request.signal, (this.#left ??= new AbortController()).signal]
    const left = signals.find(({ aborted }) => aborted)
    if (left) return listener(left.reason)
    for (const signal of signals) signal.addEventListener('abort', () => listener(signal.reason), { once: true })
  }

  /** Gives `listener` the response that is written to `node`, if there is or comes to be one. */
  whenLent(listener: (response: Promise<Response>) => void): void {
    if (this.node) listener(this.node.response)
    else this.#onLent = listener
  }

  /** The caller has given up the response's body. */
  leave(): void {
    ;(this.#left ??= new AbortController()).abort()
  }

  /** An inner request has the headers of the outer one, whatever body it was given. */
  #isStale(name: string): boolean {
    return name === 'content-length' && isInner(this.#request)
  }

  #lend(event: RequestEvent): MemoryPair & Sending {
    const pair = memoryPair(this)
    const { res, outlet } = pair
    this.onLeave(() => outlet.destroy())
    outlet.once('close', () => res.writableEnded || this.leave())
    const { signal } = this.#request
    const response = pair.response.catch((error: unknown) =>
      signal.aborted ? new Response(null, { status: 499 }) : Promise.reject(error),
    )
    this.#onLent?.(response)
    return { ...pair, response, core: this.#core, loan: lend(this.#core, event, res) }
  }
}

/** A request that `isSmall` has stated a length within the limit, so it may be read in one piece. */
function sourceOf(request: Request, isSmall: boolean): BodySource {
  let reader: ReadableStreamDefaultReader<unknown> | undefined
  let isReading = false
  const flow = async (body: RequestBody): Promise<void> => {
    isReading = true
    try {
      reader ??= (request.body ?? new Blob().stream()).getReader()
      for (let wantsMore = true; wantsMore;) {
        const { done, value } = await reader.read()
        if (done) body.end()
        const bytes = done ? undefined : toBytes(value)
        wantsMore = bytes !== undefined && body.add(bytes)
      }
    } catch (error) {
      body.fail(error)
    }
    isReading = false
    if (body.hasFailed) reader?.cancel().catch(() => {})
  }
  return (body) => {
    if (isReading) return
    if (reader || !isSmall || !body.isAwaited) return void flow(body)
    isReading = true
    request.arrayBuffer().then(
      (bytes) => body.add(Buffer.from(bytes)) && body.end(),
      (error: unknown) => body.fail(error),
    )
  }
}
