import type { ServerRequest } from 'srvx'
import type { Answer } from '../request/answer.ts'
import { afterCancels } from '../request/chunks.ts'
import { RequestEvent } from '../request/event.ts'
import { WEBSOCKET_HOOKS } from '../request/h3-private.ts'
import { headersOver, type Pairs } from '../request/header-list.ts'
import { pathOfTarget } from '../request/target.ts'
import type { Match } from '../routing/router.ts'
import { sendable, watchDisposal, whenMatched, type Served } from './dispatch.ts'
import { FetchExchange } from './fetch-exchange.ts'
import { Outflow } from './outflow.ts'
import { write } from './write.ts'

/** A stop waits for a stream that is being read. One that its caller has not asked more of for this long is not. */
const READING_MS = 100

/** Timeouts do not keep a process alive, and here no socket does. This timer does, while any request is pending. */
let keepAlive: NodeJS.Timeout | undefined
let pending = 0

/** Answers one request without a socket. `path` is the path as it was written, where a URL would have tidied it. */
export function serveFetch(
  core: Served,
  request: ServerRequest,
  url: string = request.url,
  path?: string,
): Promise<Response> {
  if (core.hasStopped) {
    const body = { status: 503, code: 'SERVICE_UNAVAILABLE', message: 'The app has stopped' }
    return Promise.resolve(Response.json(body, { status: 503 }))
  }
  const match = core.router.resolve(request.method, path ?? pathOfUrl(url))
  if (!(match instanceof Promise)) return serve(core, request, url, match)
  return new Promise((resolve) => whenMatched(core, match, (loaded) => resolve(serve(core, request, url, loaded))))
}

function serve(core: Served, request: ServerRequest, url: string, { plan, params }: Match): Promise<Response> {
  const exchange = new FetchExchange(core, request, url, plan.bodyLimit)
  const { context } = request
  const event = new RequestEvent(core, plan, context ? { ...context, params } : { params }, exchange)
  const result = plan.run(event)
  if (!(result instanceof Promise)) return Promise.resolve(respond(core, result, exchange))

  if (pending++ === 0) (keepAlive ??= setInterval(() => {}, 2 ** 30)).ref()
  return new Promise((resolve) => {
    // A Node handler may begin its response long before the chain has ended.
    exchange.whenLent(resolve)
    core.traffic.track(event, result, (answer) => {
      if (--pending === 0) keepAlive!.unref()
      resolve(respond(core, answer, exchange))
    })
  })
}

function respond(core: Served, given: Answer, exchange: FetchExchange): Response | Promise<Response> {
  try {
    const answer = sendable(given)
    if (!exchange.node) return afterCancels(toNative(core, answer, exchange))
    write(answer, exchange.node)
    return exchange.node.response
  } catch (error) {
    return Promise.reject(error)
  }
}

/** Only `set-cookie` repeats, and every runtime reads an object more quickly than a list. */
function toInit(pairs: Pairs): HeadersInit {
  const headers: Record<string, string> = {}
  for (let i = 0; i < pairs.length; i += 2) {
    if (pairs[i] === 'set-cookie' || pairs[i] === '__proto__') return [...headersOver(pairs)]
    headers[pairs[i]!] = pairs[i + 1]!
  }
  return headers
}

function pathOfUrl(url: string): string {
  return url.includes('#') || !url.startsWith('http') ? new URL(url).pathname : pathOfTarget(url)
}

function toNative(core: Served, answer: Answer, exchange: FetchExchange): Response {
  const { event, status, statusText, content, stream } = answer
  const headers = toInit(answer.finalHeaders())

  let body = exchange.method === 'HEAD' ? null : (content as BodyInit | null)
  if (body !== null && stream) body = relay(core, answer, stream, exchange)
  else {
    answer.discard()
    event.finish()
    watchDisposal(event)
  }

  const response = new Response(body, status === 200 && !statusText ? { headers } : { status, statusText, headers })
  // A host that serves WebSockets with crossws finds the hooks here.
  return status === 426
    ? Object.assign(response, { crossws: Reflect.get(event.context, WEBSOCKET_HOOKS) as unknown })
    : response
}

/** The stream as a socket would carry it. */
function relay(
  core: Served,
  answer: Answer,
  stream: ReadableStream<Uint8Array>,
  exchange: FetchExchange,
): ReadableStream<Uint8Array> {
  const { event } = answer
  let controller: ReadableStreamDefaultController<Uint8Array>
  let release: (() => void) | undefined
  let idle: NodeJS.Timeout | undefined
  let isOver = false

  const letGo = (): void => {
    release?.()
    release = undefined
  }
  /** Without a failure, the body is whole. */
  const end = (failure?: unknown): void => {
    if (isOver) return
    isOver = true
    if (failure === undefined) controller.close()
    else controller.error(failure)
    outflow.cancel(failure)
    clearTimeout(idle)
    letGo()
    event.finish()
    watchDisposal(event, failure)
  }
  const cutShort = (reason: unknown = new DOMException('The response was cut short', 'AbortError')): void => end(reason)
  const outflow = new Outflow(answer, stream, () => exchange.leave())
  const hold = (): void => {
    release ??= core.traffic.open({
      endless: outflow.isEndless,
      close: () => (outflow.isEndless ? end() : exchange.leave()),
    })
  }

  const relayed = new ReadableStream<Uint8Array>(
    {
      start: (given) => void (controller = given),
      async pull() {
        clearTimeout(idle)
        hold()
        const chunk = await outflow.read().catch(cutShort)
        if (!chunk || isOver) return end()
        controller.enqueue(chunk)
        if (!outflow.isEndless) idle = setTimeout(letGo, READING_MS).unref()
      },
      cancel: () => exchange.leave(),
    },
    { highWaterMark: 0 },
  )
  if (outflow.isEndless) hold()
  exchange.onLeave(cutShort)
  return relayed
}
