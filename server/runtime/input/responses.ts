import { AppError } from '../errors/app-error.ts'
import type { Handler } from '../request/chain.ts'
import type { RequestEvent } from '../request/event.ts'
import { isData, isThenable } from '../request/kinds.ts'
import { reply, Reply } from '../request/reply.ts'
import { statusOf } from '../request/to-answer.ts'
import { boundedCheckerFor } from '../schema/bounded.ts'
import { problemsOf, type Checked } from '../schema/check.ts'
import type { Schema } from '../schema/schema.ts'
import { bodySizeOf } from './validate.ts'

/** Sends a handler's data through the schema of its status. */
export function withResponses(responses: Record<number, Schema>, handler: Handler): Handler {
  const checks = new Map(
    Object.entries(responses).map(([status, schema]) => [Number(status), boundedCheckerFor(schema)]),
  )

  function filter(event: RequestEvent, value: unknown): unknown {
    const given = value instanceof Reply ? (value as Reply) : undefined
    const body = given ? given.body : value
    if (!isData(body)) return value
    const status = given?.status ?? statusOf(body, event, event.plan.status)

    const check = checks.get(status)
    if (!check) {
      if (status >= 300) return value
      throw mismatch(event, `answered with status ${status}, which its \`responses\` does not declare`)
    }
    const finish = ({ issues, value: parsed }: Checked): unknown => {
      if (issues.length === 0) return given ? reply(status, parsed, given.headers) : parsed
      const problems = problemsOf(issues).map(({ field, message }) => (field ? `${field}: ${message}` : message))
      throw mismatch(event, `gave a body that does not match \`responses[${status}]\`: ${problems.join('; ')}`)
    }
    // A handler may hand back what the client sent.
    const result = check(body, bodySizeOf(event), event)
    return result instanceof Promise ? result.then(finish) : finish(result)
  }

  return (event) => {
    const value = handler(event)
    return isThenable(value) ? value.then((settled) => filter(event, settled)) : filter(event, value)
  }
}

/** The reason describes data that was not to leave, so it is a source: logged, and never sent. */
function mismatch(event: RequestEvent, reason: string): AppError {
  return AppError.internalServerError().withSource(new Error(`${event.route?.file ?? 'A handler'} ${reason}`))
}
