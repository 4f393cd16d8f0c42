import type { Socket } from 'node:net'
import type { RequestEvent } from '../routing/event.ts'
import { asksForWebSocket, builtIn, type Plain } from './built-in.ts'
import { refuseOptions } from './options.ts'

/** What access logs customarily show for a client that left before any answer. */
const CLIENT_LEFT = 499

/** Logs one line a request: method, path, route, status and duration in milliseconds. No query string and no header. */
export function requestLog(): Plain
export function requestLog(...given: unknown[]): Plain {
  refuseOptions('requestLog', given)
  return builtIn((event, next) => {
    const start = performance.now()
    // Read now, since a middleware further in may replace the request or its URL.
    const { method } = event.req
    const path = event.url.pathname
    const write = (status: number): void => {
      const duration = Math.round((performance.now() - start) * 100) / 100
      event.log.info({ method, path, route: event.route?.path, status, duration }, 'Request')
    }

    const outcome = next()
    if (outcome instanceof Promise) {
      outcome
        .then((answer) => whenKnown(event, answer.status, write))
        .catch((err: unknown) => event.host.log.error({ err }, 'A request could not be logged'))
    } else whenKnown(event, outcome.status, write)
    return outcome
  })
}

/** Calls `report` with the status that the client gets. */
function whenKnown(event: RequestEvent, status: number, report: (status: number) => void): void {
  const socket = status === 426 && asksForWebSocket(event) ? event.nodeContext?.req.socket : undefined
  if (!socket) report(status)
  else if (socket.destroyed) report(CLIENT_LEFT)
  else watchHandshake(socket, report)
}

/** A handshake follows the chain, and the app's `upgrade` hook or a bad key may still refuse it. Only the socket sees how it ends. */
function watchHandshake(socket: Socket, report: (status: number) => void): void {
  const { write, end } = socket
  const settle = (head: unknown): void => {
    Object.assign(socket, { write, end }).off('close', settle)
    report(Number(/^HTTP\/1\.\d (\d{3})/.exec(String(head))?.[1] ?? CLIENT_LEFT))
  }
  const watched =
    (send: typeof write | typeof end) =>
    (...args: unknown[]): unknown => {
      settle(args[0])
      return Reflect.apply(send, socket, args)
    }
  Object.assign(socket, { write: watched(write), end: watched(end) }).once('close', settle)
}
