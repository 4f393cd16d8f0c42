import { isRecord } from '../schema/record.ts'
import { isSchema, type Schema } from '../schema/schema.ts'
import type { BodyParser } from '../types/route.ts'
import { FORMATS, type Accepted } from './accepts.ts'
import { essenceOf } from './media-type.ts'

export const SOURCES = ['params', 'query', 'headers', 'cookies', 'body'] as const

/** The part of a `route()` spec that says what comes in and what goes out. */
export interface InputSpec extends Partial<Record<(typeof SOURCES)[number], Schema>> {
  accepts?: readonly Accepted[]
  bodyLimit?: number
  responses?: Record<number, Schema>
}

const MEDIA_RANGE = /^(?:\*\/\*|[\w.+-]+\/(?:\*|[\w!#$&^.+-]+))$/

type Rule = [holds: (value: unknown) => boolean, expected: string]

const SCHEMA: Rule = [isSchema, 'a zod schema, such as z.object({ … })']
const RULES = new Map<string, Rule | undefined>([
  ...SOURCES.map((name) => [name, SCHEMA] as const),
  [
    'accepts',
    [
      (value) => Array.isArray(value) && value.length > 0 && value.every(isAccepted),
      "a list of one or more of 'json', 'form', 'text', 'bytes' and { type: 'application/xml', parse }",
    ],
  ],
  ['bodyLimit', [isLimit, 'a whole number of bytes, or Infinity']],
  ['responses', [isResponses, 'an object from statuses (200 to 599) to zod schemas, such as { 200: z.object({ … }) }']],
  ['summary', [(value) => typeof value === 'string', 'a string']],
  ['tags', [(value) => Array.isArray(value) && value.every((tag) => typeof tag === 'string'), 'a list of strings']],
  // route() checks this one as it builds the chain.
  ['use', undefined],
])

/** A misspelt key would leave its input unchecked, so none is ignored. */
export function checkSpec(spec: InputSpec): void {
  if (isSchema(spec)) throw new TypeError('route() takes a spec, not a schema. Write route({ body: schema }, handler).')
  for (const [key, value] of Object.entries(spec)) {
    if (!RULES.has(key)) {
      throw new TypeError(`route() has no option \`${key}\`. It takes ${[...RULES.keys()].join(', ')}.`)
    }
    const rule = RULES.get(key)
    if (rule && value !== undefined && !rule[0](value)) throw new TypeError(`route()'s \`${key}\` must be ${rule[1]}.`)
  }
}

function isLimit(value: unknown): boolean {
  return typeof value === 'number' && value >= 0 && Math.floor(value) === value
}

function isAccepted(value: unknown): boolean {
  if (typeof value === 'string') return Object.hasOwn(FORMATS, value)
  const { type, parse } = (value ?? {}) as Partial<BodyParser>
  return typeof type === 'string' && MEDIA_RANGE.test(essenceOf(type)) && typeof parse === 'function'
}

function isResponses(value: unknown): boolean {
  return isRecord(value) && Object.entries(value).every(([key, schema]) => /^[2-5]\d\d$/.test(key) && isSchema(schema))
}
