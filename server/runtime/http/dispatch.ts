import { toResponse } from 'h3'
import type { Host } from '../app/host.ts'
import { withinTime } from '../app/time-limit.ts'
import { recover } from '../errors/recover.ts'
import type { Answer } from '../reply/answer.ts'
import { alreadyRead } from '../reply/to-answer.ts'
import type { RequestEvent } from '../routing/event.ts'
import type { Resolution } from '../routing/plan.ts'

const DISPOSE = Symbol.for('h3.internal.event.dispose')
/** A route's first request waits at least this long for it to load, since Vite may have to compile it. */
const LOAD_MS = 30_000

/** Calls `start` with what will answer the request: at once, unless modules must load first. */
export function whenResolved(host: Host, method: string, path: string, start: (resolution: Resolution) => void): void {
  const resolution = host.router.resolve(method, path)
  if (!(resolution instanceof Promise)) return start(resolution)
  const timeoutMs = host.config.server.request_timeout * 1000
  const loaded = timeoutMs === 0 ? resolution : withinTime(() => resolution, Math.max(timeoutMs, LOAD_MS))
  host.traffic.hold(loaded.catch(() => host.router.overdue()).then(start))
}

/** Runs a request's plan and calls `deliver` once. */
export function run(event: RequestEvent, deliver: (answer: Answer) => void): void {
  const outcome = event.plan.run(event)
  if (outcome instanceof Promise) event.host.traffic.track(event, outcome, deliver)
  else deliver(outcome)
}

/** The last step of every request: the answer as it can be sent. */
export function sendable(answer: Answer): Answer {
  const { event } = answer
  event.isAnswered = true
  if (answer.isSpent) return recover(event, alreadyRead(), []) as Answer
  // The handler that was given up may have staged more since.
  if (event.interruption && answer === event.errorAnswer) {
    answer.headers.set('cache-control', 'no-store')
    answer.headers.delete('content-encoding')
  }
  return answer
}

/**
 * Lets h3 run the callbacks of its `onDispose` when the response ends. On Node it watches the socket; elsewhere
 * it watches the body that it gives back. Call this only after the headers have been taken.
 */
export function watchDisposal(
  event: RequestEvent,
  body: ReadableStream<Uint8Array> | null,
): ReadableStream<Uint8Array> | null {
  return DISPOSE in event ? (toResponse(body ?? '', event) as Response).body : body
}

export function isEventStream(answer: Answer): boolean {
  return answer.headers.get('content-type')?.startsWith('text/event-stream') ?? false
}
