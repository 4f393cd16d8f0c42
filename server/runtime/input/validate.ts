import { routineError } from '../errors/app-error.ts'
import type { Handler } from '../request/chain.ts'
import type { RequestEvent } from '../request/event.ts'
import { boundedCheckerFor } from '../schema/bounded.ts'
import { MAX_ERRORS, problemsOf, type Checked } from '../schema/check.ts'
import { isRecord } from '../schema/record.ts'
import type { Schema } from '../schema/schema.ts'
import { TEXT_SOURCES } from './sources.ts'
import { SOURCES, type InputSpec } from './spec.ts'

type Check = (event: RequestEvent, body: unknown) => Checked | Promise<Checked>

/** A step that checks every source, and calls the handler if all of them pass. */
export function withValidation(spec: InputSpec, handler: Handler): (event: RequestEvent, body?: unknown) => unknown {
  const names = SOURCES.filter((name) => spec[name])
  const checks = names.map((name) => (name === 'body' ? bodyCheck(spec.body!) : textCheck(name, spec[name]!)))

  function proceed(event: RequestEvent, body: unknown, results: Checked[]): unknown {
    while (results.length < checks.length) {
      const result = checks[results.length]!(event, body)
      if (result instanceof Promise) return result.then((settled) => proceed(event, body, [...results, settled]))
      results.push(result)
    }
    // The request may have timed out while its body arrived.
    if (event.interruption) throw event.interruption
    if (results.some(hasIssues)) {
      const errors = results.flatMap(({ issues }, i) => problemsOf(issues).map((one) => ({ in: names[i], ...one })))
      throw routineError(400, 'VALIDATION_ERROR', 'Invalid request data').withDetails({
        errors: errors.slice(0, MAX_ERRORS),
      })
    }

    // Nothing changes before this point, so a page that is shown again starts from the raw input.
    const { valid } = event
    for (let i = 0; i < names.length; i++) valid[names[i]!] = results[i]!.value
    if (spec.params && isRecord(valid.params)) event.params = { ...event.params, ...valid.params }
    if (spec.query) event.query = valid.query
    if (spec.body) event.body = valid.body
    else if (spec.accepts) event.body = body
    return handler(event)
  }

  return (event, body) => proceed(event, body, [])
}

function hasIssues({ issues }: Checked): boolean {
  return issues.length > 0
}

function textCheck(name: keyof typeof TEXT_SOURCES, schema: Schema): Check {
  // A schema may refer to one that is defined further down its file.
  let read: ((event: RequestEvent) => unknown) | undefined
  const check = boundedCheckerFor(schema, `the ${name}`)
  return (event) =>
    check((read ??= TEXT_SOURCES[name](schema))(event), name === 'query' ? event.url.search.length : 0, event)
}

function bodyCheck(schema: Schema): Check {
  const check = boundedCheckerFor(schema, 'the body')
  return (event, body) => check(body, bodySizeOf(event), event)
}

/** Zero unless the body has been read and kept. */
export function bodySizeOf({ rawBody }: RequestEvent): number {
  return rawBody instanceof Uint8Array ? rawBody.length : 0
}
