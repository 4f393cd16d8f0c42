import { STATUS_CODES } from 'node:http'
import { HTTPError } from 'h3'
import {
  bodyIsGone,
  clientLeft,
  isAppError,
  payloadTooLarge,
  routineError,
  type AppError,
} from '../errors/app-error.ts'
import type { RequestEvent } from './event.ts'
import { addsUp } from './header-list.ts'

/** Headers that describe a body, and so are wrong for the error that takes its place. */
export const BODY_HEADERS: string[] = [
  ...['type', 'length', 'encoding', 'language', 'location', 'range', 'disposition', 'digest'].map(
    (name) => `content-${name}`,
  ),
  'etag',
  'last-modified',
  'repr-digest',
  'transfer-encoding',
]

/** What the client is told about something that was thrown. The headers of an `HTTPError` are put on the event. */
export function toAppError(thrown: unknown, event: RequestEvent): AppError {
  try {
    return recognize(thrown, event) ?? unexpected(thrown, event)
  } catch (cause) {
    // A getter of what was thrown has thrown in turn, or one of its headers cannot be sent.
    return unexpected(new Error('An error could not be read', { cause }), event)
  }
}

/** The status of an `AppError` or h3's `HTTPError`. The `status` of any other error is some other server's. */
export function statusOfThrown(thrown: unknown): number | undefined {
  return isAppError(thrown) || (isHttpError(thrown) && !thrown.unhandled) ? thrown.status : undefined
}

function recognize(thrown: unknown, event: RequestEvent): AppError | undefined {
  if (isAppError(thrown)) return thrown
  if (isBodyTooLarge(thrown)) return payloadTooLarge(event.plan.bodyLimit)
  if (isSecondRead(thrown) && event.req.bodyUsed) return bodyIsGone().withSource(thrown)

  if (isHttpError(thrown) && !thrown.unhandled && thrown.status >= 200) {
    for (const [name, value] of thrown.headers ?? []) {
      // A 416 states the range that there is.
      if (BODY_HEADERS.includes(name) && name !== 'content-range' && thrown.status !== 304) continue
      event.res.headers[addsUp(name) ? 'append' : 'set'](name, value)
    }
    return routineError(thrown.status, codeOf(thrown.status), thrown.message)
      .withDetails(thrown.data)
      .withSource(thrown)
  }

  return isAbort(thrown) && event.signal.aborted ? clientLeft().withSource(thrown) : undefined
}

function unexpected(thrown: unknown, event: RequestEvent): AppError {
  const { dev } = event.core
  const error = routineError(500, 'INTERNAL_SERVER_ERROR', dev?.message(thrown) ?? 'Internal server error').withSource(
    thrown,
  )
  return dev ? error.withDetails(dev.details(thrown)) : error
}

/** Neither Node nor srvx gives this error a code. */
function isSecondRead(thrown: unknown): boolean {
  return (
    thrown instanceof TypeError && /^Body is unusable|ReadableStream is locked|disturbed or locked/.test(thrown.message)
  )
}

/** HTTP clients have error classes of this name too, and the status of another server is not this one's to pass on. */
function isHttpError(thrown: unknown): thrown is HTTPError {
  return HTTPError.isError(thrown) && 'unhandled' in thrown
}

function isBodyTooLarge(thrown: unknown): boolean {
  const error = thrown as { code?: unknown; cause?: { code?: unknown } } | undefined
  return error?.code === 'ERR_BODY_TOO_LARGE' || error?.cause?.code === 'ERR_BODY_TOO_LARGE'
}

function isAbort(thrown: unknown): boolean {
  const error = thrown as NodeJS.ErrnoException | undefined
  return error?.name === 'AbortError' || error?.code === 'ECONNRESET'
}

function codeOf(status: number): string {
  const name = STATUS_CODES[status] ?? `HTTP ${status}`
  return name.replaceAll("'", '').replace(/\W+/g, '_').toUpperCase()
}

/** Whether an error only stands for something else that was thrown, and so has no stack of its own. */
export function isStandIn(error: AppError): boolean {
  return error.stack === undefined && error.source !== undefined
}
