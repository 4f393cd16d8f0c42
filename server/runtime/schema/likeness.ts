import * as z from 'zod/mini'
import type { JsonSchema } from './json-types.ts'
import type { Schema } from './schema.ts'
import { standardJsonOf, targetOf } from './standard-json.ts'
import { isZod, type Zod } from './zod.ts'

// A zod schema made from another library's JSON Schema, so that text is converted for both by the same rules.
// It only leads the conversion and tells the options of a union apart. The library decides what passes.

const ANY = z.any()
const FORMATS: Record<string, RegExp | undefined> = { email: /@/, uri: /:/, uuid: /^[\da-f-]{36}$/i, date: /^\d{4}-/ }
const made = new WeakMap<JsonSchema, Zod>()

/** The schema itself, if it is zod's. */
export function asZod(schema: Schema): Zod {
  if (isZod(schema)) return schema
  const json = standardJsonOf(schema, 'input')
  return likenessOf(json, json)
}

export function likenessOf(json: JsonSchema | boolean | undefined, root: JsonSchema): Zod {
  if (typeof json !== 'object') return json === false ? z.never() : ANY
  let likeness = made.get(json)
  if (!likeness) made.set(json, (likeness = make(json, root)))
  return likeness
}

function make(json: JsonSchema, root: JsonSchema): Zod {
  const inner = (part: JsonSchema): Zod => likenessOf(part, root)
  const { $ref, allOf = [] } = json
  if ($ref) return z.lazy(() => inner(targetOf($ref, root)))
  const values = 'const' in json ? [json.const] : json.enum
  if (values) return z.literal(values as string[])
  const options = json.anyOf ?? json.oneOf
  const own = options ? options.map(inner) : [json.type ?? []].flat().map((type) => ofType(type, json, root))
  // A part that could not be described takes any text, so the others go first.
  const ordered = [...own.filter((one) => one !== ANY), ...own.filter((one) => one === ANY)]
  const parts = [ordered.length > 1 ? z.union(ordered) : (ordered[0] ?? ANY), ...allOf.map(inner)]
  return parts.reduce((left, right) => (left === ANY ? right : right === ANY ? left : z.intersection(left, right)))
}

function ofType(type: string, json: JsonSchema, root: JsonSchema): Zod {
  const limit = <Check>(keyword: string, check: (limit: number) => Check): Check[] =>
    typeof json[keyword] === 'number' ? [check(json[keyword])] : []
  switch (type) {
    case 'null':
      return z.null()
    case 'boolean':
      return z.boolean()
    case 'integer':
    case 'number':
      return (type === 'integer' ? z.int() : z.number()).check(
        ...limit('minimum', z.gte),
        ...limit('maximum', z.lte),
        ...limit('exclusiveMinimum', z.gt),
        ...limit('exclusiveMaximum', z.lt),
      )
    case 'string': {
      if (json.format === 'binary') return z.file()
      const patterns = [patternOf(json.pattern), FORMATS[json.format ?? '']].filter((one) => one !== undefined)
      const text = z.string().check(...limit('minLength', z.minLength), ...limit('maxLength', z.maxLength))
      const string = text.check(...patterns.map((pattern) => z.regex(pattern)))
      // In a response, these are text only once they are sent.
      return json.format === 'date-time' || json.format === 'int64' ? z.union([string, z.any()]) : string
    }
    case 'array': {
      const rest = likenessOf(json.items, root)
      const first = json.prefixItems?.map((item) => z.optional(likenessOf(item, root)))
      return first ? z.tuple(first as unknown as [Zod], rest) : z.array(rest)
    }
    case 'object':
      return object(json, root)
    default:
      return ANY
  }
}

function object(json: JsonSchema, root: JsonSchema): Zod {
  const { properties = {}, required = [], patternProperties = {}, additionalProperties: other } = json
  const shape = Object.entries(properties).map(([key, part]): [string, Zod] => {
    const field = likenessOf(part, root)
    return [key, required.includes(key) ? field : z.optional(field)]
  })
  const declared = z.object(Object.fromEntries(shape))
  const others = [...Object.values(patternProperties), ...(other === undefined ? [] : [other])]
  if (others.length === 0) return declared
  const rest = others.map((part) => likenessOf(part, root))
  return z.catchall(declared, rest.length > 1 ? z.union(rest) : rest[0]!)
}

/** JSON Schema does not carry a pattern's flags. Undefined for one that cannot be read without them. */
export function patternOf(source: unknown): RegExp | undefined {
  try {
    return typeof source === 'string' ? new RegExp(source, source.includes('\\p{') ? 'u' : '') : undefined
  } catch {
    return undefined
  }
}
