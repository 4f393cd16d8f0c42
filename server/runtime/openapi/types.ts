import type { JsonSchema } from '../schema/json-schema.ts'

/** The options of `openapi()`. */
export interface OpenApiOptions {
  /** Default: the app's name. */
  title?: string
  /** The version of the API. Default: `0.0.0`. */
  version?: string
  description?: string
  /** Where the API is served. Without any, tools use the origin of the document. */
  servers?: (string | { url: string; description?: string })[]
}

/** An OpenAPI 3.1 document. */
export interface OpenApiDocument {
  openapi: string
  info: { title: string; version: string; description?: string }
  servers?: { url: string; description?: string }[]
  /** By path, then by lower-case method. */
  paths: Record<string, Record<string, Operation>>
  components: { schemas: Record<string, JsonSchema> }
}

export interface Operation {
  operationId: string
  summary?: string
  tags?: string[]
  parameters: Parameter[]
  requestBody?: { required: boolean; content: Content }
  responses: Record<string, { description: string; content?: Content }>
}

export interface Parameter {
  name: string
  in: 'path' | 'query' | 'header' | 'cookie'
  required: boolean
  description?: string
  schema: JsonSchema
}

/** By media type. */
export type Content = Record<string, { schema: JsonSchema }>
