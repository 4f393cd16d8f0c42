import { AppError } from '../errors/app-error.ts'
import type { Handler } from '../request/chain.ts'
import { awaitDeferred, Deferred, deferredIn, misplacedIn } from '../request/deferred.ts'
import type { RequestEvent } from '../request/event.ts'
import { isData, isThenable } from '../request/kinds.ts'
import { after, attempt, type Maybe } from '../request/maybe.ts'
import { reply, Reply } from '../request/reply.ts'
import { statusOf } from '../request/to-answer.ts'
import { boundedCheckerFor } from '../schema/bounded.ts'
import { checkerFor, problemsOf, type Checked } from '../schema/check.ts'
import type { Schema } from '../schema/schema.ts'
import { splitObject } from '../schema/split.ts'
import { bodySizeOf } from './validate.ts'

/** Gives what may be sent of a value, or a promise of that. */
type Parse = (value: unknown, event: RequestEvent) => unknown

/** Data whose keys come from a client could be deferred in any number of ways. */
const MAX_SPLITS = 32

/** Sends a handler's data through the schema of its status. */
export function withResponses(responses: Record<number, Schema>, handler: Handler): Handler {
  const parsers = new Map(
    Object.entries(responses).map(([status, schema]) => [Number(status), bodyParser(schema, status)]),
  )

  function filter(event: RequestEvent, value: unknown): unknown {
    const given = value instanceof Reply ? (value as Reply) : undefined
    const body = given ? given.body : value
    if (!isData(body)) return value
    const status = given?.status ?? statusOf(body, event, event.plan.status)

    const parse = parsers.get(status)
    if (!parse) {
      if (status >= 300) return value
      throw mismatch(event, `answered with status ${status}, which its \`responses\` does not declare`)
    }
    const parsed = parse(body, event)
    return given ? after(parsed, (sent) => reply(status, sent, given.headers)) : parsed
  }

  return (event) => {
    const value = handler(event)
    return isThenable(value) ? value.then((settled) => filter(event, settled)) : filter(event, value)
  }
}

function bodyParser(schema: Schema, status: string): Parse {
  const parse = parser(schema, status)
  const splits = new Map<string, Parse>()
  return (body, event) => {
    const deferred = deferredIn(body)
    if (!deferred) return parse(body, event)
    const keys = [...deferred.keys()]
    const id = JSON.stringify(keys)
    if (splits.size === MAX_SPLITS) splits.clear()
    if (!splits.has(id)) splits.set(id, deferredParser(schema, status, keys, parse))
    return splits.get(id)!(body, event)
  }
}

/** Parses the rest of a body now, and each deferred value by its key's schema when it is there. */
function deferredParser(schema: Schema, status: string, keys: string[], parseWhole: Parse): Parse {
  const split = splitObject(schema, keys)
  if (!split) {
    return (_, event) => {
      const rule = `so \`responses[${status}]\` must be an object schema, with a key for each deferred value`
      throw mismatch(event, `defers ${keys.join(', ')}, ${rule}`)
    }
  }
  const waitForAll: Parse = async (body, event) => {
    const parsed = (await parseWhole(await awaitDeferred(body, deferredIn(body)!), event)) as Record<string, unknown>
    const kept = keys.filter((key) => Object.hasOwn(parsed, key))
    return { ...parsed, ...Object.fromEntries(kept.map((key) => [key, new Deferred(Promise.resolve(parsed[key]))])) }
  }
  if (split === 'whole') return waitForAll

  const parseRest = parser(split.rest, status)
  const fields = [...split.fields].map(([key, field]) => [key, parser(field, status, key)] as const)
  const refine = split.refined && checkerFor(split.refined)
  return (body, event) => {
    const withLater = (parsed: unknown): object => {
      const later = fields.map(([key, parse]) => {
        const { promise } = (body as Record<string, Deferred>)[key]!
        return [key, new Deferred(promise.then((value) => parse(value, event)))] as const
      })
      return { ...(parsed as object), ...Object.fromEntries(later) }
    }
    const rest = Object.fromEntries(Object.entries(body as object).filter(([key]) => !keys.includes(key)))
    return after(parseRest(rest, event), (parsed) =>
      refine
        ? after(refinedWithout([...split.fields.keys()], parsed as object, refine), (passed) =>
            passed ? withLater(passed) : waitForAll(body, event),
          )
        : withLater(parsed),
    )
  }
}

/** The object, if its refinements pass without a look at these keys. Otherwise only the whole can tell what may leave. */
function refinedWithout(
  keys: string[],
  parsed: object,
  refine: (value: unknown) => Maybe<Checked>,
): Maybe<object | undefined> {
  let isTouched = false
  const touch = (): never => {
    isTouched = true
    throw new Error('This value is deferred.')
  }
  const probe = { ...parsed }
  for (const key of keys) Object.defineProperty(probe, key, { get: touch, set: touch, enumerable: true })
  const finish = ({ issues, value }: Checked): object | undefined => {
    if (isTouched || issues.length > 0 || value !== probe) return undefined
    const others = Object.keys(probe).filter((key) => !keys.includes(key))
    return Object.fromEntries(others.map((key) => [key, Reflect.get(probe, key)]))
  }
  return attempt(
    () => after(refine(probe), finish),
    () => undefined,
  )
}

/** `key` is that of the field which the schema is for, if it is not for the whole body. */
function parser(schema: Schema, status: string, key?: string): Parse {
  const check = boundedCheckerFor(schema)
  const finish = ({ issues, value: parsed }: Checked, value: unknown, event: RequestEvent): unknown => {
    if (issues.length === 0) return parsed
    const problems = problemsOf(issues).map(({ field, message }) => {
      const path = [key, field].filter(Boolean).join('.')
      return path ? `${path}: ${message}` : message
    })
    throw (
      misplacedIn(value) ??
      mismatch(event, `gave a body that does not match \`responses[${status}]\`: ${problems.join('; ')}`)
    )
  }
  return (value, event) => {
    // A handler may hand back what the client sent.
    const result = check(value, bodySizeOf(event), event)
    return result instanceof Promise
      ? result.then((checked) => finish(checked, value, event))
      : finish(result, value, event)
  }
}

/** The reason describes data that was not to leave, so it is a source: logged, and never sent. */
function mismatch(event: RequestEvent, reason: string): AppError {
  return AppError.internalServerError().withSource(new Error(`${event.route?.file ?? 'A handler'} ${reason}`))
}
