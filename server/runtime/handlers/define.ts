import { withInput, type InputSpec } from '../input/index.ts'
import { compose, type Handler, type RawMiddleware } from '../request/chain.ts'

/** A `route()` spec as the runtime and the tools see it. */
export interface RawSpec extends InputSpec {
  use?: unknown
  bodyLimit?: number
  summary?: string
  description?: string
  tags?: string[]
  operationId?: string
  deprecated?: boolean
  hidden?: boolean
}

const SPEC = Symbol.for('espalier.route')

/** The spec that a handler was made with, if `route()` made it. */
export function specOf(handler: unknown): RawSpec | undefined {
  return (handler as { [SPEC]?: RawSpec } | undefined)?.[SPEC]
}

/** `route()`, without its types. The result runs its own `use`, so wrapping it in another function skips no guard. */
export function defineRoute(first: RawSpec | Handler, second?: Handler): Handler {
  if (typeof first === 'function') return first
  if (typeof first !== 'object' || first === null || typeof second !== 'function') {
    throw new TypeError('route() takes a handler, or a spec and a handler.')
  }
  // A `use` that is there but undefined is a guard that went missing, as in a cycle of imports.
  const use = 'use' in first ? [first.use].flat(Infinity) : []
  if (use.some((item) => typeof item !== 'function'))
    throw new TypeError("A middleware in route()'s `use` is not a function.")

  const validated = withInput(first, second)
  // Another function may wrap the route and hide its spec, so the route itself tells a cache what its answer depends on.
  const checked: Handler =
    first.headers || first.cookies || 'middleware' in second || 'validate' in second
      ? (event) => (event.standIn?.reads(first, second), validated(event))
      : validated
  const handler: Handler =
    use.length === 0
      ? checked
      : compose(
          use.map((item) => ({ middleware: item as RawMiddleware })),
          checked,
        )
  return Object.assign(handler === second ? (event: Parameters<Handler>[0]) => second(event) : handler, {
    [SPEC]: first,
  })
}
