import type { RateLimiterRedis } from 'rate-limiter-flexible'
// @ts-expect-error Only the package's index has types, and it loads the limiters of a dozen other databases.
import untypedLimiter from 'rate-limiter-flexible/lib/RateLimiterRedis.js'
import { Breaker } from './breaker.ts'
import { OPEN, type RateLimitStore } from './store.ts'

interface IoRedis {
  readonly status: string
  eval(script: string, keyCount: number, ...args: string[]): Promise<unknown>
}

interface NodeRedis {
  readonly isOpen: boolean
  readonly isReady?: boolean
  eval(script: string, input: ScriptInput): Promise<unknown>
}

interface ScriptInput {
  keys: string[]
  arguments: string[]
}

const Limiter = untypedLimiter as typeof RateLimiterRedis

/** The library's own script rounds a window to whole seconds. Its fourth argument is the window as given. */
const SCRIPT = `local count = redis.call('incr', KEYS[1])
local left = redis.call('pttl', KEYS[1])
if left < 0 then
  left = math.ceil(ARGV[4] * 1000)
  redis.call('pexpire', KEYS[1], string.format('%d', left))
end
return {count, left}`

/** By client, so that an outage is found and logged once for all the limiters that use it. */
const breakers = new WeakMap<object, Breaker>()

/** Makes a `rateLimit()` count across processes, through the app's ioredis or node-redis client. */
export function redisStore(client: IoRedis | NodeRedis): RateLimitStore {
  if (typeof client?.eval !== 'function') throw new TypeError('redisStore() takes an ioredis or node-redis client.')
  const breaker =
    breakers.get(client) ??
    new Breaker(() => ('status' in client ? client.status === 'ready' : (client.isReady ?? client.isOpen)))
  breakers.set(client, breaker)
  // Given the client itself, the library would define a command on it, which the app's own limiters would then run.
  const storeClient = {
    eval: (script: string, input: ScriptInput): Promise<unknown> =>
      'status' in client
        ? client.eval(script, input.keys.length, ...input.keys, ...input.arguments)
        : client.eval(script, input),
  }

  return {
    [OPEN]({ id, limit, windowMs }, log) {
      const limiter = new Limiter({
        storeClient,
        useRedisPackage: true,
        customIncrTtlLuaScript: SCRIPT,
        keyPrefix: `rate-limit:${id}`,
        points: limit,
        duration: windowMs / 1000,
      })
      // `penalty` counts as `consume` does, and rejects only where Redis fails.
      const count = async (key: string): Promise<number> => {
        const { consumedPoints, msBeforeNext } = await limiter.penalty(key)
        return consumedPoints > limit ? Math.max(msBeforeNext, 1) : 0
      }
      return (key) => breaker.attempt(() => count(key), log)
    },
  }
}
