import { messageOf } from '../errors/module-error.ts'
import type { RequestEvent } from '../request/event.ts'
import { toJson } from '../request/json.ts'
import { reply, type Reply } from '../request/reply.ts'
import { withinTime } from '../services/time-limit.ts'
import type { AppEvent } from '../types/event.ts'

/** The options of `health()`. */
export interface HealthOptions {
  /** Sends what each check returned, or `{ error }`. Off by default, since an error may name a core or a user. */
  details?: boolean
  /** Checks that are no service. One that throws is `DOWN`. */
  checks?: Record<string, () => unknown>
}

/** The body that `health()` answers with. */
export interface HealthReport {
  status: 'UP' | 'DOWN'
  components: Record<string, { status: 'UP' | 'DOWN'; details?: unknown }>
  timestamp: string
}

const CHECK_MS = 2000

/** A handler that runs every service's `health` check at once: 200 if all pass, else 503. A stopping app is `DOWN`. */
export function health(options: HealthOptions = {}): (event: AppEvent) => Promise<Reply<200 | 503, HealthReport>> {
  return async (given) => {
    const event = given as unknown as RequestEvent
    const run = async (name: string, check: () => unknown): Promise<[string, HealthReport['components'][string]]> => {
      try {
        const details = await withinTime(check, CHECK_MS)
        return [
          name,
          options.details && details !== undefined ? { status: 'UP', details: sendable(details) } : { status: 'UP' },
        ]
      } catch (thrown) {
        const error = messageOf(thrown)
        event.log.warn({ component: name, error }, `The health check of "${name}" failed`)
        return [name, options.details ? { status: 'DOWN', details: { error } } : { status: 'DOWN' }]
      }
    }

    const { core } = event
    const results = await Promise.all(
      [...core.services.checks(), ...Object.entries(options.checks ?? {})].map(([name, check]) => run(name, check)),
    )
    const isUp = !core.isStopping && results.every(([, { status }]) => status === 'UP')
    const report: HealthReport = {
      status: isUp ? 'UP' : 'DOWN',
      components: Object.fromEntries(results),
      timestamp: new Date().toISOString(),
    }
    return reply(isUp ? 200 : 503, report, { 'cache-control': 'no-store' })
  }
}

/** A check often returns what its driver gave, which may hold a cycle. That must not fail a healthy app. */
function sendable(details: unknown): unknown {
  try {
    return JSON.parse(toJson(details))
  } catch {
    return 'The check returned a value that cannot be sent as JSON'
  }
}
