import type { ServerRequest } from 'srvx'
import type { Answer } from '../request/answer.ts'
import { RequestEvent } from '../request/event.ts'
import { WEBSOCKET_HOOKS } from '../request/h3-private.ts'
import { pathOfTarget } from '../request/target.ts'
import { run, sendable, watchDisposal, whenMatched, type Served } from './dispatch.ts'
import { FetchExchange } from './fetch-exchange.ts'
import { Outflow } from './outflow.ts'
import { write } from './write.ts'

/** A stop waits for a stream that is being read. One that its caller has not asked more of for this long is not. */
const READING_MS = 100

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
  return new Promise((resolve, reject) => {
    let isSettled = false
    let keepAlive: NodeJS.Timeout | undefined
    const deliver = (given: Answer): void => {
      isSettled = true
      clearInterval(keepAlive)
      try {
        const answer = sendable(given)
        const exchange = answer.event.exchange as FetchExchange
        if (exchange.node) write(answer, exchange.node)
        else resolve(toNative(core, answer, exchange))
      } catch (error) {
        reject(error)
      }
    }
    whenMatched(core, core.router.resolve(request.method, path ?? pathOfUrl(url)), ({ plan, params }) => {
      const exchange = new FetchExchange(
        core,
        request,
        url,
        plan.bodyLimit,
        (response) => void response.then(resolve, reject),
      )
      run(core, new RequestEvent(core, plan, { ...request.context, params }, exchange), deliver)
    })
    // Timeouts do not keep a process alive, and here no socket does.
    if (!isSettled) keepAlive = setInterval(() => {}, 2 ** 30)
  })
}

function pathOfUrl(url: string): string {
  return url.includes('#') || !url.startsWith('http') ? new URL(url).pathname : pathOfTarget(url)
}

function toNative(core: Served, answer: Answer, exchange: FetchExchange): Response {
  const { event, status, statusText, content } = answer
  const pairs = answer.finalHeaders()
  const headers: [string, string][] = []
  for (let i = 0; i < pairs.length; i += 2) headers.push([pairs[i]!, pairs[i + 1]!])

  let body = exchange.method === 'HEAD' ? null : (content as BodyInit | null)
  if (body instanceof ReadableStream) body = relay(core, answer, body as ReadableStream<Uint8Array>, exchange)
  else {
    answer.discard()
    event.finish()
    watchDisposal(event)
  }

  const response = new Response(body, { status, statusText, headers })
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
