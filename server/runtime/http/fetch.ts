import type { ServerRequest } from 'srvx'
import { limitBodyStream } from 'srvx/body-limit'
import type { Host } from '../app/host.ts'
import { clientLeft } from '../errors/normalize.ts'
import type { Answer } from '../reply/answer.ts'
import { headersOver } from '../reply/header-list.ts'
import { WEBSOCKET_HOOKS } from '../reply/to-answer.ts'
import { RequestEvent } from '../routing/event.ts'
import { isEventStream, run, sendable, watchDisposal, whenResolved } from './dispatch.ts'
import { copyRequest } from './request.ts'

/** Answers one request without a socket. `path` is the path as it was written, where a URL would have tidied it. */
export function serveFetch(
  host: Host,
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
      attempt(() => resolve(toNative(sendable(answer))))
    }
    whenResolved(host, request.method, path, ({ plan, params }) =>
      attempt(() => {
        const limited = copyRequest(request, { body: request.body && limitBodyStream(request.body, plan.bodyLimit) })
        run(new RequestEvent(host, plan, { ...request.context, params }, undefined, limited), deliver)
      }),
    )
  })
}

function toNative(answer: Answer): Response {
  const { event, status, statusText, payload } = answer
  const headers = [...headersOver(answer.finalHeaders())]
  const isHead = event.req.method === 'HEAD'

  let body: BodyInit | null
  if (payload instanceof ReadableStream && !isHead) body = watchDisposal(event, relay(answer, payload))
  else {
    if (payload instanceof ReadableStream) payload.cancel().catch(() => {})
    body = isHead ? null : (payload as BodyInit | null)
    watchDisposal(event, null)
  }

  const response = new Response(body, { status, statusText, headers })
  // A host that serves WebSockets with crossws finds the hooks here.
  return status === 426
    ? Object.assign(response, { crossws: Reflect.get(event.context, WEBSOCKET_HOOKS) as unknown })
    : response
}

/** The stream as a socket would carry it: text becomes bytes, and a stop ends an event stream. */
function relay(answer: Answer, stream: ReadableStream<Uint8Array | string>): ReadableStream<Uint8Array> {
  const reader = stream.getReader()
  if (isEventStream(answer)) {
    const release = answer.event.host.traffic.open({ endless: true, close: () => void reader.cancel().catch(() => {}) })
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
