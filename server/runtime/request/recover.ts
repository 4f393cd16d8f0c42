import type { AppError } from '../errors/app-error.ts'
import { ModuleError } from '../errors/module-error.ts'
import { Answer, type MaybeAnswer } from './answer.ts'
import type { RequestEvent } from './event.ts'
import { toJson } from './json.ts'
import { isRedirect, isThenable } from './kinds.ts'
import { BODY_HEADERS, isStandIn, toAppError } from './normalize.ts'
import { hasNoBody, JSON_TYPE, toAnswer } from './to-answer.ts'
import { wait, whenReady } from './wait.ts'

/** The default export of an `_error` file. `undefined` passes the error to the next one above. */
export type ErrorHandler = (error: AppError, event: RequestEvent) => unknown

/** Turns whatever was thrown into an answer, through the given handlers, nearest first. It never throws. */
export function recover(event: RequestEvent, thrown: unknown, handlers: ErrorHandler[]): MaybeAnswer {
  // An error that `next.orThrow()` raised and a middleware let through is already logged and answered.
  if (thrown === event.error && event.errorAnswer) return event.errorAnswer

  if (isRedirect(thrown)) {
    try {
      return whenReady(toAnswer(thrown, event, 302), handlers)
    } catch (unsendable) {
      return recover(event, unsendable, handlers)
    }
  }

  abandonBody(event)
  const error = (event.error = event.error && thrown === event.error ? event.error : report(event, thrown))
  event.errorAnswer = undefined

  // In dev, no handler may hide which file is broken.
  return ask(event, error, handlers, event.core.dev && thrown instanceof ModuleError ? handlers.length : 0)
}

/** Makes a logged error the request's own, so that throwing it does not log it again. */
export function adopt(event: RequestEvent, error: AppError): AppError {
  event.errorAnswer = undefined
  return (event.error = error)
}

/** Logs what was thrown, and gives what the client may be told about it. */
export function report(event: RequestEvent, thrown: unknown): AppError {
  const error = toAppError(thrown, event)
  if (error.status >= 500) logFailure(event, error)
  else if (event.core.log.isLevelEnabled('debug'))
    event.log.debug({ ...whereOf(event), status: error.status, code: error.code, err: error.source }, error.message)
  return error
}

function ask(event: RequestEvent, error: AppError, handlers: ErrorHandler[], index: number): MaybeAnswer {
  if (index === handlers.length) return (event.errorAnswer = standardAnswer(event, error))

  const above = (): MaybeAnswer => ask(event, error, handlers, index + 1)
  const failed = (thrown: unknown): MaybeAnswer => {
    if (isRedirect(thrown)) return accept(thrown)
    if (thrown !== error) event.log.error({ ...whereOf(event), err: thrown }, 'An error handler failed')
    abandonBody(event)
    return above()
  }
  const accept = (value: unknown): MaybeAnswer => {
    try {
      return value === undefined
        ? above()
        : whenReady((event.errorAnswer = toAnswer(value, event, error.status)), [], failed)
    } catch (thrown) {
      return failed(thrown)
    }
  }
  try {
    const value = handlers[index]!(error, event)
    return isThenable(value) ? wait(event, ++event.depth, [], value, accept, failed) : accept(value)
  } catch (thrown) {
    return failed(thrown)
  }
}

/** The error as the framework sends it where no handler answers. */
export function standardAnswer(event: RequestEvent, error: AppError): Answer {
  if (hasNoBody(error.status)) return new Answer(event, error.status, null, [])
  const page =
    error.status === 500 && isStandIn(error)
      ? event.core.dev?.page(error.source, event.headerOf('accept') ?? null)
      : undefined
  if (page !== undefined) return new Answer(event, error.status, page, ['content-type', 'text/html; charset=utf-8'])
  let body: string
  try {
    body = toJson(error.toJSON())
  } catch (thrown) {
    event.log.error({ ...whereOf(event), err: thrown }, "An error's details cannot be sent as JSON")
    body = JSON.stringify({ status: error.status, code: error.code, message: error.message })
  }
  return new Answer(event, error.status, body, ['content-type', JSON_TYPE])
}

function abandonBody(event: RequestEvent): void {
  const used = event.staged
  const { res } = event
  if (used) {
    res.status = res.statusText = undefined
    for (const name of BODY_HEADERS) res.headers.delete(name)
    used.adoptErrorHeaders()
  }
  res.headers.set('cache-control', 'no-store')
}

function logFailure(event: RequestEvent, error: AppError): void {
  const err = isStandIn(error) ? error.source : error
  event.log.error({ ...whereOf(event), status: error.status, code: error.code, err }, 'Request failed')
}

/** The fields that tie a log line to its request. The query string may hold secrets, so it is left out. */
export function whereOf(event: RequestEvent): { method: string; path: string; route?: string } {
  return { method: event.method, path: event.url.pathname, route: event.route?.path }
}
