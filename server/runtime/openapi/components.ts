import { toJson, unique, type JsonSchema, type Side } from '../schema/json-schema.ts'
import type { Schema } from '../schema/schema.ts'

const PREFIX = '#/components/schemas/'
const ERROR = 'ErrorBody'

export const ERROR_REF: JsonSchema = { $ref: PREFIX + ERROR }

const ERROR_BODY: JsonSchema = {
  type: 'object',
  properties: {
    status: { type: 'integer' },
    code: { type: 'string', description: 'A stable name for programs, such as NOT_FOUND.' },
    message: { type: 'string' },
    details: {
      description: 'For VALIDATION_ERROR and other errors about fields, `{ errors: [{ in, field, message }] }`.',
    },
  },
  required: ['status', 'code', 'message'],
}

/** Converts schemas for one document, and collects their named and recursive parts, each once. */
export class Components {
  readonly schemas: Map<string, JsonSchema> = new Map([[ERROR, ERROR_BODY]])
  /** By fingerprint. */
  readonly #names = new Map<string, string>()

  convert(schema: Schema, side: Side): JsonSchema {
    const { $defs = {}, ...root } = toJson(schema, side)
    /** By the `$ref` that zod gave each. */
    const parts = new Map<string, { id: string; json: JsonSchema }>([['#', { id: 'Recursive', json: root }]])
    for (const [id, json] of Object.entries($defs as Record<string, JsonSchema>)) {
      const pointer = id.replaceAll('~', '~0').replaceAll('/', '~1')
      parts.set(`#/$defs/${pointer}`, {
        id: id.replace(/^(?:__schema|intersection|union)?\d+$/, 'Recursive').replace(/[^\w.-]/g, '_'),
        json,
      })
    }

    const rewrite = (json: JsonSchema, to: (ref: string) => string): string =>
      JSON.stringify(json, (key, value: unknown) =>
        key === '$ref' && parts.has(value as string) ? to(value as string) : value,
      )

    // Two parts are the same if all that they reach is, whatever zod happened to number them.
    const fingerprint = (start: string): string => {
      const reached = [start]
      const indexOf = (ref: string): string =>
        String(reached.includes(ref) ? reached.indexOf(ref) : reached.push(ref) - 1)
      let text = ''
      for (const ref of reached) text += parts.get(ref)!.id + rewrite(parts.get(ref)!.json, indexOf)
      return text
    }

    const hoist = (ref: string): string => {
      const key = fingerprint(ref)
      if (!this.#names.has(key)) {
        const { id, json } = parts.get(ref)!
        const name = unique(side === 'input' && this.schemas.has(id) ? `${id}Input` : id, this.schemas)
        // The name is taken first, because the part may refer to itself.
        this.#names.set(key, name)
        this.schemas.set(name, json)
        this.schemas.set(name, JSON.parse(rewrite(json, hoist)) as JsonSchema)
      }
      return PREFIX + this.#names.get(key)!
    }

    const json = JSON.parse(rewrite(root, hoist)) as JsonSchema
    const own = this.#names.get(fingerprint('#'))
    return own === undefined ? json : { $ref: PREFIX + own }
  }

  /** The schema that a `$ref` stands for, or else the schema itself. */
  resolve(json: JsonSchema): JsonSchema {
    const seen = new Set<JsonSchema>()
    let resolved = json
    while (resolved.$ref?.startsWith(PREFIX) && !seen.has(resolved)) {
      seen.add(resolved)
      resolved = this.schemas.get(resolved.$ref.slice(PREFIX.length)) ?? resolved
    }
    return resolved
  }
}
