import { z } from 'zod'
import type { MiddlewareEvent } from '../../types/index.ts'
import type { Empty } from '../../types/objects.ts'
import { builtIn, type Callback, type Plain } from '../built-in.ts'
import { optionsOf, perApp, type Options } from '../options.ts'
import { Visit, type Policy } from './visit.ts'

type Key = string | number | null | undefined | false

/** The options of `cache()`. */
export interface CacheOptions<Needs = Empty> {
  /** How long an answer is fresh. Fractions are allowed. */
  seconds: number
  /** For how many more seconds the old answer is sent while it is renewed. Default: 0. */
  stale?: number
  /** Whose answer it is. Without one, a request with a cookie, `Authorization` or `locals` passes the cache by. */
  key?: (event: MiddlewareEvent<Needs>) => Key | PromiseLike<Key>
}

const time = z.custom<number>((given) => typeof given === 'number' && given >= 0, 'expected seconds, 0 or more')

const schema = optionsOf({
  seconds: time,
  stale: time.default(0),
  key: z.custom<Callback>((given) => typeof given === 'function', 'expected a function of the event').optional(),
})

/** Keeps whole 200 answers to `GET` in memory. A hit replaces validation, the handler and the render, and no middleware. */
export function cache<Needs = Empty>(options: Options<CacheOptions<Needs>>): Plain<Needs> {
  const policyOf = perApp<Policy, Policy>('cache', options, schema, (checked) => checked)
  return builtIn((event, next) => {
    const policy = policyOf(event)
    const { method } = event.exchange
    // A layout's data is kept with its page, and never alone.
    if ((method !== 'GET' && method !== 'HEAD') || event.isInner) return next()
    if (event.standIn instanceof Visit) event.standIn.policy = policy
    else event.standIn = new Visit(event, policy)
    return next()
  })
}
