import { declared, type Declaration } from '../handlers/declaration.ts'
import type { Answer } from '../request/answer.ts'
import type { RawMiddleware } from '../request/chain.ts'
import type { RequestEvent } from '../request/event.ts'
import { WEBSOCKET_HOOKS } from '../request/h3-private.ts'
import { isThenable } from '../request/kinds.ts'
import type { Middleware } from '../types/index.ts'
import type { Empty } from '../types/objects.ts'

/** A middleware that adds nothing to `locals`. */
export type Plain<Needs = Empty> = Middleware<Empty, Needs>

/** A function of the app's, as the runtime calls it. */
export type Callback<Args extends unknown[] = []> = (...args: [...Args, event: RequestEvent]) => unknown

/** Gives a middleware that is written against the runtime's own event the type that apps see. */
export function builtIn<Typed>(middleware: RawMiddleware, declaration: Declaration = {}): Typed {
  return declared(middleware, declaration) as Typed
}

/** Goes on with a value: at once, unless it is a promise. */
export function andThen<Value>(value: Value | PromiseLike<Value>, proceed: (value: Value) => unknown): unknown {
  return isThenable(value) ? Promise.resolve(value as PromiseLike<Value>).then(proceed) : proceed(value)
}

export function asksForWebSocket(event: RequestEvent): boolean {
  return event.req.headers.get('upgrade')?.toLowerCase().includes('websocket') ?? false
}

/** The chain answers 426 for a WebSocket handler, and the handshake follows where the request asks for one. */
export function sentStatusOf({ event, status }: Answer): number {
  const isHandshake = status === 426 && WEBSOCKET_HOOKS in event.context && event.exchange.isUpgrade
  return isHandshake ? 101 : status
}
