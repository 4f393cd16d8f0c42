import type { ServerRequest } from 'srvx'
import { limitBodyStream } from 'srvx/body-limit'
import { clientLeft } from '../errors/app-error.ts'
import type { Answer } from '../request/answer.ts'
import { copyRequest } from '../request/copy.ts'
import { RequestEvent } from '../request/event.ts'
import type { Exchange } from '../request/exchange.ts'
import { WEBSOCKET_HOOKS } from '../request/h3-private.ts'
import { headersOver } from '../request/header-list.ts'
import { isEventStream, run, sendable, watchDisposal, whenResolved, type Served } from './dispatch.ts'

/** Answers one request without a socket. `path` is the path as it was written, where a URL would have tidied it. */
export function serveFetch(
  core: Served,
  request: ServerRequest,
  path: string = new URL(request.url).pathname,
): Promise<Response> {
  return new Promise((resolve, reject) => {
    // Timeouts do not keep a process alive, and here no socket does.
    const keepAlive = setInterval(() => {}, 2 ** 30)
    const attempt = (work: () => void): void => {
      try {
        work()
      } catch (error) {
        clearInterval(keepAlive)
        reject(error)
      }
    }
    const deliver = (answer: Answer): void => {
      clearInterval(keepAlive)
      attempt(() => resolve(toNative(core, sendable(answer))))
    }
    whenResolved(core, request.method, path, ({ plan, params }) =>
      attempt(() => {
        const limited = copyRequest(request, { body: request.body && limitBodyStream(request.body, plan.bodyLimit) })
        run(core, new RequestEvent(core, plan, { ...request.context, params }, exchangeOf(limited)), deliver)
      }),
    )
  })
}

function exchangeOf(request: ServerRequest): Exchange {
  return {
    method: request.method,
    target: request.url,
    request,
    canUpgrade: false,
    sentStatus: undefined,
    header: (name) => request.headers.get(name) ?? undefined,
    readBody: () => undefined,
    lend() {},
  }
}

function toNative(core: Served, answer: Answer): Response {
  const { event, status, statusText, content } = answer
  const headers = [...headersOver(answer.finalHeaders())]
  const isHead = event.req.method === 'HEAD'

  let body: BodyInit | null
  if (content instanceof ReadableStream && !isHead) body = watchDisposal(event, relay(core, answer, content))
  else {
    if (content instanceof ReadableStream) content.cancel().catch(() => {})
    body = isHead ? null : (content as BodyInit | null)
    watchDisposal(event, null)
  }

  const response = new Response(body, { status, statusText, headers })
  // A host that serves WebSockets with crossws finds the hooks here.
  return status === 426
    ? Object.assign(response, { crossws: Reflect.get(event.context, WEBSOCKET_HOOKS) as unknown })
    : response
}

/** The stream as a socket would carry it: text becomes bytes, and a stop ends an event stream. */
function relay(core: Served, answer: Answer, stream: ReadableStream<Uint8Array | string>): ReadableStream<Uint8Array> {
  const reader = stream.getReader()
  if (isEventStream(answer)) {
    const release = core.traffic.open({ endless: true, close: () => void reader.cancel().catch(() => {}) })
    reader.closed.then(release, release)
  }
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await reader.read()
      if (done) controller.close()
      else controller.enqueue(typeof value === 'string' ? new TextEncoder().encode(value) : value)
    },
    cancel(reason) {
      answer.event.abort(clientLeft())
      return reader.cancel(reason)
    },
  })
}
