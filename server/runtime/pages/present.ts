import type { FormState } from '../../shared/field-errors.ts'
import { Answer } from '../request/answer.ts'
import type { Handler } from '../request/chain.ts'
import { awaitDeferred, deferredIn } from '../request/deferred.ts'
import type { RequestEvent } from '../request/event.ts'
import { discard, isRedirect } from '../request/kinds.ts'
import { statusOfThrown } from '../request/normalize.ts'
import { report } from '../request/recover.ts'
import { reply, Reply } from '../request/reply.ts'
import { toAnswer } from '../request/to-answer.ts'
import { varyOnAccept } from './format.ts'
import { after, attempt, settle, type Maybe } from '../request/maybe.ts'
import type { Page } from './page.ts'
import { asShown, layoutsOf, showPage } from './show.ts'

/** Runs a page's handler and its layouts' at the same time. It throws the error that wins. */
export function present(page: Page, handler: Handler, event: RequestEvent, form: FormState | undefined): Maybe<Answer> {
  const { depth } = event
  const result = attempt(
    () => {
      const value = settle(handler(event))
      // Where the handler has begun a `use`, the end of that chain starts the layouts, if it is reached.
      if (value instanceof Promise && event.depth === depth && !event.heldBy)
        for (const layout of page.layouts) void layout.run(event)
      return value
    },
    (thrown) => throwOutermost(page, thrown, event),
  )
  return after(result, (value) => {
    if (event.interruption && !(value instanceof Answer)) return giveUp(value, event)
    varyOnAccept(event)
    const given = asShown(value, event, event.plan.status)
    if (!given) return toAnswer(value, event, event.plan.status)
    return showPage(page, given, { params: event.params, form }, event)
  })
}

/** Runs a page's handler for a client that gets its data alone. */
export function presentData(handler: Handler, event: RequestEvent): Maybe<Answer> {
  return after(after(settle(handler(event)), withValues), (value) => {
    if (event.interruption && !(value instanceof Answer)) return giveUp(value, event)
    varyOnAccept(event)
    return toAnswer(value, event, event.plan.status)
  })
}

/** A handler's value for a client that gets the data alone, and so waits for what is deferred. */
export function withValues(value: unknown): Maybe<unknown> {
  const given = value instanceof Reply ? (value as Reply) : undefined
  const body = given ? given.body : value
  const deferred = deferredIn(body)
  if (!deferred) return value
  return awaitDeferred(body, deferred).then((data) => (given ? reply(given.status, data, given.headers) : data))
}

/** A layout's error wins over the page's, which may only follow from it. The page's redirect wins over both. */
function throwOutermost(page: Page, thrown: unknown, event: RequestEvent): Maybe<never> {
  const rethrow = (): never => {
    throw thrown
  }
  if (event.interruption || event.heldBy || isRedirect(thrown) || (statusOfThrown(thrown) ?? 500) < 400) rethrow()
  const layouts = attempt(
    () => layoutsOf(page, event),
    (failure) => {
      report(event, thrown)
      throw failure
    },
  )
  return after(layouts, rethrow)
}

/** The request has had its answer, so nothing is rendered. */
function giveUp(value: unknown, event: RequestEvent): never {
  discard(value)
  throw event.interruption
}
