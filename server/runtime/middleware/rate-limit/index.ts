import { z } from 'zod'
import { routineError } from '../../errors/app-error.ts'
import type { RawNext } from '../../request/chain.ts'
import type { RequestEvent } from '../../request/event.ts'
import type { MiddlewareEvent } from '../../types/index.ts'
import type { Empty } from '../../types/objects.ts'
import { andThen, builtIn, type Callback, type Plain } from '../built-in.ts'
import { optionsOf, perApp, type Options } from '../options.ts'
import { callSite } from './call-site.ts'
import { clientKey, digest } from './client-key.ts'
import { MemoryCounter } from './memory-counter.ts'
import { OPEN, type RateLimitStore, type SharedCounter } from './store.ts'

type Key = string | number | bigint | null | undefined

/** The options of `rateLimit()`. */
export interface RateLimitOptions<Needs = Empty> {
  /** How many requests one client may make in a window. */
  limit: number
  /** In seconds, from a client's first request. Fractions are allowed. */
  window: number
  /** What to count by. Without it, or where it gives nothing, the client's address. */
  key?: (event: MiddlewareEvent<Needs>) => Key | PromiseLike<Key>
  /** `redisStore(client)` for one count across processes. By default each process counts in its memory. */
  store?: RateLimitStore
  /** What the limiter is called in the store. By default it is known by its place in the source. */
  name?: string
}

interface Limiter {
  key: Callback | undefined
  local: MemoryCounter
  shared: SharedCounter | undefined
}

const schema = optionsOf({
  limit: z.int().nonnegative(),
  window: z.number().min(0.001).max(1e9),
  key: z.custom<Callback>((given) => typeof given === 'function', 'expected a function of the event').optional(),
  store: z.custom<RateLimitStore>((given) => OPEN in Object(given), 'expected redisStore(client)').optional(),
  name: z.string().min(1).optional(),
})

const DECLARATION = {
  refusal: { status: 429, header: 'Retry-After', description: 'Seconds until the client may call again.' },
}

/** Answers 429, with `Retry-After`, to a client that makes more than `limit` requests in `window` seconds. */
export function rateLimit<Needs = Empty>(options: Options<RateLimitOptions<Needs>>): Plain<Needs> {
  const trace = new Error()
  const limiterOf = perApp('rateLimit', options, schema, ({ limit, window, key, store, name }, event): Limiter => {
    const windowMs = window * 1000
    const local = new MemoryCounter(limit, windowMs)
    if (!store) return { key, local, shared: undefined }
    const own = name ?? digest(`${callSite(trace, event.core.source.publicDir)} ${limit} ${window}`).slice(0, 16)
    const id = `${encodeURIComponent(event.config.name)}:${encodeURIComponent(own)}`
    return { key, local, shared: store[OPEN]({ id, limit, windowMs }, event.core.log) }
  })

  return builtIn((event, next) => {
    const limiter = limiterOf(event)
    const { key } = limiter
    return key ? andThen(key(event), (own) => count(limiter, own, event, next)) : count(limiter, undefined, event, next)
  }, DECLARATION)
}

function count({ local, shared }: Limiter, own: unknown, event: RequestEvent, next: RawNext): unknown {
  const key = clientKey(own, event.req.ip)
  // Also beside a store, so that an outage gives no client a fresh allowance.
  const localWait = local.count(key, performance.now())
  const sharedWait = shared?.(key)
  return sharedWait ? sharedWait.then((wait) => admit(wait ?? localWait, event, next)) : admit(localWait, event, next)
}

function admit(waitMs: number, event: RequestEvent, next: RawNext): unknown {
  if (waitMs === 0) return next()
  // Rounding first keeps the error of a subtraction from making a window of 60 s into 61.
  event.res.headers.set('retry-after', String(Math.max(1, Math.ceil(Math.round(waitMs) / 1000))))
  throw routineError(429, 'TOO_MANY_REQUESTS', 'Too many requests')
}
