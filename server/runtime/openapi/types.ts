import type { JsonSchema } from '../schema/json-schema.ts'
import type { SecurityScheme } from '../types/security.ts'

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
  components: { schemas: Record<string, JsonSchema>; securitySchemes?: Record<string, SecurityScheme> }
}

export interface Operation {
  operationId: string
  summary?: string
  description?: string
  tags?: string[]
  deprecated?: boolean
  /** Alternatives. Each names the schemes that must all be met. */
  security?: Record<string, string[]>[]
  parameters: Parameter[]
  requestBody?: { required: boolean; content: Content }
  responses: Record<string, Response>
}

interface Response {
  description: string
  headers?: Record<string, { description: string; schema: JsonSchema }>
  content?: Content
}

export interface Parameter {
  name: string
  in: 'path' | 'query' | 'header' | 'cookie'
  required: boolean
  description?: string
  style?: 'deepObject'
  explode?: true
  schema: JsonSchema
}

/** By media type. */
export type Content = Record<
  string,
  { schema: JsonSchema; encoding?: Record<string, Pick<Parameter, 'style' | 'explode'>> }
>
