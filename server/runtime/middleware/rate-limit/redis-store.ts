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

/** Counts a request, and starts a window of `ARGV[1]` milliseconds where there is none. */
const SCRIPT = `local count = redis.call('incr', KEYS[1])
local left = redis.call('pttl', KEYS[1])
if left < 0 then
  left = tonumber(ARGV[1])
  redis.call('pexpire', KEYS[1], ARGV[1])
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
  const run = (key: string, windowMs: string): Promise<unknown> =>
    'status' in client
      ? client.eval(SCRIPT, 1, key, windowMs)
      : client.eval(SCRIPT, { keys: [key], arguments: [windowMs] })

  return {
    [OPEN]({ id, limit, windowMs }, log) {
      const count = async (key: string): Promise<number> => {
        const [used, left] = (await run(`rate-limit:${id}:${key}`, String(Math.ceil(windowMs)))) as [unknown, unknown]
        return Number(used) > limit ? Math.max(Number(left), 1) : 0
      }
      return (key) => breaker.attempt(() => count(key), log)
    },
  }
}
