import { AsyncResource } from 'node:async_hooks'
import { routineError } from '../../errors/app-error.ts'
import type { Answer } from '../../request/answer.ts'
import type { Step } from '../../request/chain.ts'
import type { RequestEvent } from '../../request/event.ts'
import { STAGED } from '../../request/h3-private.ts'
import { Staged } from '../../request/staged.ts'
import { interrupt } from '../../request/wait.ts'
import type { Run } from './run.ts'

const LONGEST_TIMER_MS = 2 ** 31 - 1

/**
 * Gives a function that runs the handler once the request has had its stale answer. Middleware may undo its work on the
 * way out, so the event and the async context are then put back as they are now.
 */
export function renewal(event: RequestEvent, step: Step, run: Run): () => Promise<Answer> {
  const { req, params } = event
  const [url, locals, context] = [new URL(event.url), { ...event.locals }, { ...event.context }]
  const staged = [...event.res.headers]

  return AsyncResource.bind(async () => {
    Object.assign(event, { req, url, params, locals, deadline: undefined, [STAGED]: new Staged() })
    Object.assign(event.context, context)
    for (const [name, value] of staged) event.res.headers.append(name, value)

    const seconds = event.config.server.request_timeout
    const giveUp = (): void => interrupt(event, routineError(504, 'TIMEOUT', `A renewal took longer than ${seconds} s`))
    const timer = seconds > 0 ? setTimeout(giveUp, Math.min(seconds * 1000, LONGEST_TIMER_MS)).unref() : undefined
    const answer = await run.record(event, step)
    clearTimeout(timer)
    answer.discard()
    return answer
  })
}

/** A 5xx, or a refusal for now. Any other answer says that the old one is no longer true. */
export function hasFailed({ status }: Answer): boolean {
  return status >= 500 || [304, 408, 429, 499].includes(status)
}
