import { H3Event } from 'h3'
import { z } from 'zod'
import type { RequestEvent } from '../request/event.ts'
import { isRecord } from '../schema/record.ts'
import type { Config, Services } from '../types/index.ts'

/** A middleware's options, or a function that gives them once the app has started. */
export type Options<Given> = Given | ((app: { config: Config; services: Services }) => Given)

/** What HTTP allows as the name of a method, a header or a scheme. */
export const HTTP_NAME: RegExp = /^[\w!#$%&'*+.^`|~-]+$/

/**
 * Gives a request the state that `prepare` made for its app. Apps in one process share modules, so the state is kept
 * by the app. What a function gave is kept by `event.services`, which is a new object after each restart of a service.
 */
export function perApp<Checked, State extends object>(
  name: string,
  options: unknown,
  schema: z.ZodType<Checked>,
  prepare: (checked: Checked, event: RequestEvent) => State,
): (event: RequestEvent) => State {
  if (options instanceof H3Event)
    throw new TypeError(`${name} was used as a middleware without being called. Write \`${name}()\`.`)
  const fixed = typeof options === 'function' ? undefined : check(name, options, schema)
  const states = new WeakMap<object, State>()
  return (event) => {
    const { services } = event
    const owner = fixed ? event.core : services
    let state = states.get(owner)
    if (state) return state
    const checked =
      fixed ?? check(name, (options as (app: object) => unknown)({ config: event.config, services }), schema)
    states.set(owner, (state = prepare(checked, event)))
    return state
  }
}

/** An object schema that answers an unknown name with the known ones. */
export function optionsOf<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `There is no option ${issue.keys.map((key) => JSON.stringify(key)).join(' or ')}. Use ${Object.keys(shape).join(', ')}`
        : undefined,
  })
}

export function refuseOptions(name: string, given: unknown[]): void {
  if (given.some((value) => value !== undefined))
    throw new TypeError(`${name}() takes no options. Write \`${name}()\`.`)
}

function check<Checked>(name: string, given: unknown, schema: z.ZodType<Checked>): Checked {
  // A promise has no keys of its own, and would pass for an object that asks for the defaults.
  if (!isRecord(given)) {
    throw new TypeError(`${name}() takes an object of options, or a function that returns one and is not async.`)
  }
  const result = schema.safeParse(given)
  if (result.success) return result.data
  const problems = result.error.issues.map(({ path, message }) =>
    path.length > 0 ? `${path.join('.')}: ${message}` : message,
  )
  throw new TypeError(`The options of ${name}() are wrong. ${problems.join('. ')}.`)
}
