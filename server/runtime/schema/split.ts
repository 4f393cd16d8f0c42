import { clone } from 'zod/v4/core'
import type { Schema } from './schema.ts'
import { definitionOf, innerOf, isZod, type Zod } from './zod.ts'

/** An object's schema, taken apart so that some of its fields can be checked later than the others. */
export interface Split {
  /** For the object without those fields. */
  rest: Zod
  /** Each of those fields that the schema declares. */
  fields: Map<string, Zod>
}

/** `whole` where only all of the object can be checked, as under a refinement. Undefined for a schema that is no object. */
export function splitObject(schema: Schema, keys: string[]): Split | 'whole' | undefined {
  if (!isZod(schema)) return 'whole'
  const def = definitionOf(schema)
  if (def.type !== 'object') {
    const inner = def.type === 'pipe' ? undefined : innerOf(schema)
    const split = inner && splitObject(inner, keys)
    return split && def.checks?.length ? 'whole' : split
  }
  if (def.checks?.length) return 'whole'

  const others = def.catchall && definitionOf(def.catchall).type !== 'never' ? def.catchall : undefined
  const fields = new Map<string, Zod>()
  for (const key of keys) {
    const field = Object.hasOwn(def.shape, key) ? def.shape[key] : others
    if (field) fields.set(key, field)
  }
  const shape = Object.fromEntries(Object.entries(def.shape).filter(([key]) => !keys.includes(key)))
  return { rest: clone(schema, { ...def, shape } as typeof def), fields }
}
