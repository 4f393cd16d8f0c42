import type { BlockList } from 'node:net'
import { toResponse } from 'h3'
import type { Answer } from '../request/answer.ts'
import type { AppCore } from '../request/app-core.ts'
import type { RequestEvent } from '../request/event.ts'
import { DISPOSE } from '../request/h3-private.ts'
import { recover } from '../request/recover.ts'
import { alreadyRead } from '../request/streamed.ts'
import type { Match, Router } from '../routing/router.ts'
import { withinTime } from '../services/time-limit.ts'
import type { Stalls } from './stalls.ts'
import type { Traffic } from './traffic.ts'

/** The app, as the transport sees it. */
export interface Served extends AppCore {
  readonly router: Router
  readonly traffic: Traffic
  readonly stalls: Stalls
  /** Whose `X-Forwarded-*` headers are believed. */
  readonly proxies: BlockList | undefined
  readonly hasStopped: boolean
}

/** A route's first request waits at least this long for it to load, since Vite may have to compile it. */
const LOAD_MS = 30_000

/** Calls `start` with what will answer the request: at once, unless modules must load first. */
export function whenMatched(core: Served, match: Match | Promise<Match>, start: (match: Match) => void): void {
  if (!(match instanceof Promise)) return start(match)
  const timeoutMs = core.config.server.request_timeout * 1000
  const loaded = timeoutMs === 0 ? match : withinTime(() => match, Math.max(timeoutMs, LOAD_MS))
  core.traffic.hold(loaded.catch(() => core.router.overdue()).then(start))
}

/** The last step of every request: the answer as it can be sent. */
export function sendable(answer: Answer): Answer {
  const { event } = answer
  event.isAnswered = true
  event.standIn?.sent(answer)
  if (answer.isSpent) return recover(event, alreadyRead(), []) as Answer
  // The handler that was given up may have staged more since.
  if (event.interruption && answer === event.errorAnswer) {
    answer.headers.set('cache-control', 'no-store')
    answer.headers.delete('content-encoding')
  }
  return event.plan.finish?.(answer) ?? answer
}

/**
 * Lets h3 run the callbacks of its `onDispose`. Where there is a Node response it waits for that to close; elsewhere,
 * call this at the end. Call it only after the headers have been taken.
 */
export function watchDisposal(event: RequestEvent, failure?: unknown): void {
  if (!(DISPOSE in event)) return
  // h3 takes the callbacks' reason from a stream that fails.
  void toResponse(failure === undefined ? '' : new ReadableStream({ start: (stream) => stream.error(failure) }), event)
}
