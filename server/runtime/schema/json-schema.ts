import { globalRegistry, toJSONSchema, type $ZodRegistry, type GlobalMeta } from 'zod/v4/core'
import { definitionOf, type Schema } from './schema.ts'

/** The keywords that are read here. A schema may hold any other. */
export interface JsonSchema {
  [keyword: string]: unknown
  $ref?: string
  type?: string | string[]
  format?: string
  description?: string
  enum?: unknown[]
  properties?: Record<string, JsonSchema>
  additionalProperties?: JsonSchema | boolean
  required?: string[]
  items?: JsonSchema | boolean
  prefixItems?: JsonSchema[]
  anyOf?: JsonSchema[]
  oneOf?: JsonSchema[]
  allOf?: JsonSchema[]
}

/** A request is described by what a schema takes, and a response by what it gives. */
export type Side = 'input' | 'output'

export const BINARY: JsonSchema = { type: 'string', format: 'binary' }

/** A schema as it is on the wire. Named and recursive parts are in its `$defs`. */
export function toJson(schema: Schema, io: Side): JsonSchema {
  const json = toJSONSchema(schema, {
    io,
    metadata: metadata(),
    // What a transform gives or a custom check takes cannot be known, so it is any value.
    unrepresentable: 'any',
    override: ({ zodSchema, jsonSchema }) => adjust(zodSchema, jsonSchema as JsonSchema),
  })
  delete json.$schema
  return json as JsonSchema
}

function adjust(schema: Schema, json: JsonSchema): void {
  const def = definitionOf(schema)
  if (def.type === 'date') Object.assign(json, { type: 'string', format: 'date-time' })
  if (def.type === 'bigint') Object.assign(json, { type: 'integer', format: 'int64' })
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
}

function isBinaryClass(type: unknown): boolean {
  if (typeof type !== 'function') return false
  return [Blob, Uint8Array, ArrayBuffer].some((binary) => type === binary || type.prototype instanceof binary)
}

/** What `.meta()` holds, as one conversion can take it: zod refuses a bigint, and two schemas with one id. */
function metadata(): $ZodRegistry<GlobalMeta> {
  const ids = new Map<Schema, string>()
  const get = (schema: Schema): GlobalMeta | undefined => {
    const meta = globalRegistry.get(schema)
    if (!meta) return undefined
    if (meta.id && !ids.has(schema)) ids.set(schema, unique(meta.id, new Set(ids.values())))
    return JSON.parse(JSON.stringify({ ...meta, id: ids.get(schema) }, plain)) as GlobalMeta
  }
  return { get } as $ZodRegistry<GlobalMeta>
}

function plain(_: string, value: unknown): unknown {
  return typeof value === 'bigint' ? Number(value) : value
}

/** The name itself or, where that is taken, with the first number from 2 that is free. */
export function unique(name: string, taken: { has(name: string): boolean }): string {
  let free = name
  for (let number = 2; taken.has(free); number++) free = `${name}${number}`
  return free
}
