import { toResponse } from 'h3'
import type { Host } from '../app/host.ts'
import type { Answer } from '../reply/answer.ts'
import type { RequestEvent } from '../routing/event.ts'
import type { Resolution } from '../routing/plan.ts'

const DISPOSE = Symbol.for('h3.internal.event.dispose')

/** Calls `start` with what will answer the request: at once, unless modules must load first. */
export function whenResolved(host: Host, method: string, path: string, start: (resolution: Resolution) => void): void {
  const resolution = host.router.resolve(method, path)
  if (resolution instanceof Promise) host.traffic.hold(resolution.then(start))
  else start(resolution)
}

/** Runs a request's plan and calls `deliver` once. */
export function run(event: RequestEvent, deliver: (answer: Answer) => void): void {
  const outcome = event.plan.run(event)
  if (outcome instanceof Promise) event.host.traffic.track(event, outcome, deliver)
  else deliver(outcome)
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
