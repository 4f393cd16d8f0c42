import { globalRegistry, toJSONSchema, type $ZodRegistry, type GlobalMeta } from 'zod/v4/core'
import { BIGINT_TEXT, BINARY, DATE_TIME, plain, type JsonSchema, type Side } from './json-types.ts'
import type { Schema } from './schema.ts'
import { standardJsonOf } from './standard-json.ts'
import { definitionOf, isZod, type Definition, type Zod } from './zod.ts'

export { BINARY, type JsonSchema, type Side }

/** A schema as it is on the wire. Named and recursive parts are in its `$defs`. */
export function toJson(schema: Schema, io: Side): JsonSchema {
  if (!isZod(schema)) return standardJsonOf(schema, io)
  const json = toJSONSchema(schema, {
    io,
    metadata: metadata(),
    // What a transform gives or a custom check takes cannot be known, so it is any value.
    unrepresentable: 'any',
    override: ({ zodSchema, jsonSchema }) => adjust(zodSchema, jsonSchema as JsonSchema, io),
  })
  delete json.$schema
  return json as JsonSchema
}

function adjust(schema: Zod, json: JsonSchema, io: Side): void {
  const def = definitionOf(schema)
  if (def.type === 'date') Object.assign(json, DATE_TIME)
  if (def.type === 'bigint') Object.assign(json, io === 'input' ? { type: 'integer', format: 'int64' } : BIGINT_TEXT)
  if (def.type === 'custom' && isBinaryClass(schema._zod.bag.Class)) Object.assign(json, BINARY)
  // Zod closes every object that it gives, which would have clients refuse a field that is added later.
  if (def.type === 'object' && !def.catchall) delete json.additionalProperties
  // To OpenAPI this means that a client must not send the field.
  if (def.type === 'readonly') delete json.readOnly
  // A default that is computed for each request has no one value.
  if (def.type === 'default' || def.type === 'prefault') {
    const [one, other] = [def.defaultValue, def.defaultValue]
    if (one instanceof Date || JSON.stringify(one, plain) !== JSON.stringify(other, plain)) delete json.default
  }
  if (typeof json.default === 'bigint') json.default = Number(json.default)
  if (io === 'output') showBigIntsAsText(def, json)
}

function showBigIntsAsText(def: Definition, json: JsonSchema): void {
  const isSentAsText = (value: unknown): boolean => typeof value === 'bigint'
  if (def.type === 'literal' && def.values.some(isSentAsText)) {
    const values = def.values.map((value) => (isSentAsText(value) ? String(value) : value))
    for (const keyword of ['type', 'const']) delete json[keyword]
    json.enum = values
  }
  if (json.type !== 'string' || json.format !== 'int64') return
  for (const keyword of ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum']) delete json[keyword]
  if (typeof json.default === 'number') json.default = String(json.default)
  if (Array.isArray(json.examples)) json.examples = json.examples.map(String)
}

function isBinaryClass(type: unknown): boolean {
  if (typeof type !== 'function') return false
  return [Blob, Uint8Array, ArrayBuffer].some((binary) => type === binary || type.prototype instanceof binary)
}

/** What `.meta()` holds, as one conversion can take it: zod refuses a bigint, and two schemas with one id. */
function metadata(): $ZodRegistry<GlobalMeta> {
  const ids = new Map<Zod, string>()
  const get = (schema: Zod): GlobalMeta | undefined => {
    const meta = globalRegistry.get(schema)
    if (!meta) return undefined
    if (meta.id && !ids.has(schema)) ids.set(schema, unique(meta.id, new Set(ids.values())))
    return JSON.parse(JSON.stringify({ ...meta, id: ids.get(schema) }, plain)) as GlobalMeta
  }
  return { get } as $ZodRegistry<GlobalMeta>
}

/** The name itself or, where that is taken, with the first number from 2 that is free. */
export function unique(name: string, taken: { has(name: string): boolean }): string {
  let free = name
  for (let number = 2; taken.has(free); number++) free = `${name}${number}`
  return free
}
