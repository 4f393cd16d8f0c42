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

export type Rule = [holds: (value: unknown) => boolean, expected: string]

const SCHEMA: Rule = [isSchema, 'a zod schema, such as z.object({ … }), or another Standard Schema']
export const RESPONSES: Rule = [
  isResponses,
  'an object from statuses (200 to 599) to schemas, such as { 200: z.object({ … }) }',
]
export const FLAG: Rule = [(value) => typeof value === 'boolean', 'true or false']
const TEXT: Rule = [(value) => typeof value === 'string', 'a string']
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
  ['responses', RESPONSES],
  ['summary', TEXT],
  ['description', TEXT],
  ['operationId', TEXT],
  ['deprecated', FLAG],
  ['hidden', FLAG],
  ['tags', [(value) => Array.isArray(value) && value.every((tag) => typeof tag === 'string'), 'a list of strings']],
  // route() checks this one as it builds the chain.
  ['use', undefined],
])

/** A misspelt key would leave its input unchecked, so none is ignored. */
export function checkSpec(spec: InputSpec): void {
  if (isSchema(spec)) throw new TypeError('route() takes a spec, not a schema. Write route({ body: schema }, handler).')
  checkOptions('route', RULES, spec)
}

export function checkOptions(name: string, rules: Map<string, Rule | undefined>, options: object): void {
  for (const [key, value] of Object.entries(options)) {
    if (!rules.has(key)) {
      throw new TypeError(`${name}() has no option \`${key}\`. It takes ${[...rules.keys()].join(', ')}.`)
    }
    const rule = rules.get(key)
    if (rule && value !== undefined && !rule[0](value))
      throw new TypeError(`${name}()'s \`${key}\` must be ${rule[1]}.`)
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
