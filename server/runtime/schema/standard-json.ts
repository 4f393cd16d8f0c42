import { BIGINT_TEXT, BINARY, DATE_TIME, plain, type JsonSchema, type Side } from './json-types.ts'
import type { Standard } from './standard.ts'

/** What stands for `undefined`, which no JSON value is. */
const NO_VALUE: JsonSchema = { not: {} }
const VALIBOT_CHANGES_TYPE = /transform$|^parse_|^to_(?:bigint|boolean|date|number)$/

/** By vendor: how to have a library go on past a part that JSON Schema cannot say, and say what it is on the wire. */
const OPTIONS: Record<string, ((side: Side) => object) | undefined> = {
  valibot: (side) => ({
    errorMode: 'ignore',
    overrideSchema: ({ valibotSchema }: { valibotSchema: { type: string } }) => onTheWire(valibotSchema.type, side),
    overrideAction: ({ valibotAction, errors }: { valibotAction: { type: string }; errors?: unknown }) =>
      side === 'output' && errors && VALIBOT_CHANGES_TYPE.test(valibotAction.type) ? {} : undefined,
  }),
  arktype: (side) => ({
    fallback: (part: { code: string; base: JsonSchema; domain?: string; proto?: { name: string }; unit?: unknown }) => {
      const kind = part.code === 'unit' ? typeof part.unit : (part.domain ?? part.proto?.name ?? part.code)
      return onTheWire(kind.toLowerCase(), side) ?? part.base
    },
  }),
}

function onTheWire(kind: string, side: Side): JsonSchema | undefined {
  if (kind === 'file' || kind === 'blob') return { ...BINARY }
  if (kind === 'undefined' || kind === 'void') return { ...NO_VALUE }
  if (side === 'input') return undefined
  return kind === 'date' ? { ...DATE_TIME } : kind === 'bigint' ? { ...BIGINT_TEXT } : undefined
}

const described = { input: new WeakMap<Standard, JsonSchema>(), output: new WeakMap<Standard, JsonSchema>() }

/** Any value, for a schema that offers no Standard JSON Schema. The result is shared, so it must not be changed. */
export function standardJsonOf(schema: Standard, side: Side): JsonSchema {
  let json = described[side].get(schema)
  if (!json) described[side].set(schema, (json = describe(schema, side)))
  return json
}

/** The schema that valibot's `toStandardJsonSchema` was given, unless a pipe or another schema is around it. */
export function valibotBehind({ '~standard': { vendor, jsonSchema } }: Standard): Standard | undefined {
  if (vendor !== 'valibot' || !jsonSchema) return undefined
  // The converter shows each part with the JSON that it writes to, and all that make up the top share theirs.
  const parts: { jsonSchema: object; valibotSchema?: Standard }[] = []
  const note = (part: (typeof parts)[number]): void => void parts.push(part)
  const libraryOptions = { typeMode: 'ignore', errorMode: 'ignore', overrideSchema: note, overrideAction: note }
  try {
    const json = jsonSchema.output({ target: 'draft-2020-12', libraryOptions })
    const top = parts.filter((part) => part.jsonSchema === json)
    return top.length === 1 ? top[0]!.valibotSchema : undefined
  } catch {
    return undefined
  }
}

export function isNoValue(json: JsonSchema): boolean {
  return JSON.stringify(json.not) === '{}'
}

function describe({ '~standard': { vendor, jsonSchema } }: Standard, side: Side): JsonSchema {
  try {
    const given = jsonSchema?.[side]({ target: 'draft-2020-12', libraryOptions: OPTIONS[vendor]?.(side) }) ?? {}
    const json = JSON.parse(JSON.stringify(given, tidy)) as JsonSchema
    delete json.$schema
    return json
  } catch {
    return {}
  }
}

function tidy(key: string, value: unknown): unknown {
  if (key !== 'anyOf' || !Array.isArray(value)) return plain(key, value)
  const options = (value as JsonSchema[]).filter((option) => !isNoValue(option))
  return options.length > 0 ? options : value
}

/** What a `$ref` within a schema stands for. */
export function targetOf(ref: string, root: JsonSchema): JsonSchema {
  const [base, ...keys] = ref.split('/').map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'))
  const target = keys.reduce<unknown>((at, key) => (at as JsonSchema | undefined)?.[key], root)
  return base === '#' && typeof target === 'object' ? (target as JsonSchema) : {}
}
