import type { Handler } from '../request/chain.ts'
import { withBody } from './body.ts'
import { lowerLimit } from './bytes.ts'
import { withResponses } from './responses.ts'
import { checkSpec, SOURCES, type InputSpec } from './spec.ts'
import { withValidation } from './validate.ts'

export { submittedFields } from './form.ts'
export { rawBody, rawForm } from './raw.ts'
export type { InputSpec }

/** Wraps a handler in the steps that its spec asks for, and in no others. */
export function withInput(spec: InputSpec, handler: Handler): Handler {
  checkSpec(spec)
  let step = spec.responses ? withResponses(spec.responses, handler) : handler
  if (spec.body || spec.accepts) step = withBody(spec, withValidation(spec, step))
  else if (SOURCES.some((name) => spec[name])) step = withValidation(spec, step)
  return spec.bodyLimit === undefined ? step : withLimit(spec.bodyLimit, step)
}

/** The plan has the route's limit already, unless another function wraps the route and so hides its spec. */
function withLimit(limit: number, handler: Handler): Handler {
  return (event) => {
    if (limit < event.plan.bodyLimit) lowerLimit(event, limit)
    return handler(event)
  }
}
