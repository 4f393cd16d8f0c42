import type { RequestEvent } from '../request/event.ts'
import { WEBSOCKET_HOOKS } from '../request/h3-private.ts'
import { pathOfTarget } from '../request/target.ts'
import { asksForWebSocket, builtIn, type Plain } from './built-in.ts'
import { refuseOptions } from './options.ts'

/** Logs one line a request: method, path, route, status and duration in milliseconds. No query string and no header. */
export function requestLog(): Plain
export function requestLog(...given: unknown[]): Plain {
  refuseOptions('requestLog', given)
  return builtIn((event, next) => {
    const start = performance.now()
    // Read now, since a middleware further in may replace the request or its URL.
    const { method } = event.req
    // A URL object would turn `/a/../b`, which is refused, into `/b`.
    const path = pathOfTarget(event.exchange.target)
    const write = (status: number): void => {
      const duration = Math.round((performance.now() - start) * 100) / 100
      event.log.info({ method, path, route: event.route?.path, status, duration }, 'Request')
    }

    const result = next()
    if (result instanceof Promise) {
      result
        .then((answer) => write(statusOf(event, answer)))
        .catch((err: unknown) => event.core.log.error({ err }, 'A request could not be logged'))
    } else write(statusOf(event, result))
    return result
  })
}

/** The chain answers 426 for a WebSocket handler, and the handshake follows where the request asks for one. */
function statusOf(event: RequestEvent, { status }: { status: number }): number {
  const isHandshake =
    status === 426 && WEBSOCKET_HOOKS in event.context && event.exchange.canUpgrade && asksForWebSocket(event)
  return isHandshake ? 101 : status
}
