/** The keywords that are read here. A schema may hold any other. */
export interface JsonSchema {
  [keyword: string]: unknown
  $ref?: string
  type?: string | string[]
  format?: string
  description?: string
  enum?: unknown[]
  properties?: Record<string, JsonSchema>
  patternProperties?: Record<string, JsonSchema>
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
export const DATE_TIME: JsonSchema = { type: 'string', format: 'date-time' }
/** A bigint in a response. */
export const BIGINT_TEXT: JsonSchema = { type: 'string', format: 'int64', pattern: '^-?\\d+$' }

/** For `JSON.stringify`, which refuses a bigint. */
export function plain(_: string, value: unknown): unknown {
  return typeof value === 'bigint' ? Number(value) : value
}
