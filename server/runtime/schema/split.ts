import * as z from 'zod/mini'
import { clone } from 'zod/v4/core'
import type { Schema } from './schema.ts'
import type { Standard } from './standard.ts'
import { valibotBehind } from './standard-json.ts'
import { definitionOf, innerOf, isZod, type Zod } from './zod.ts'

/** An object's schema, taken apart so that some of its fields can be checked later than the others. */
export interface Split {
  /** For the object without those fields. */
  rest: Schema
  /** Each of those fields that the schema declares. */
  fields: Map<string, Schema>
  /** The refinements of the object itself, which `rest` lacks. They take the parsed object. */
  refined?: Zod
}

/** `whole` where only all of the object can be checked, as under `overwrite()`. Undefined for a schema that is no object. */
export function splitObject(schema: Schema, keys: string[]): Split | 'whole' | undefined {
  if (!isZod(schema)) return splitOther(schema, keys)
  const def = definitionOf(schema)
  if (def.type !== 'object') {
    const inner = def.type === 'pipe' ? undefined : innerOf(schema)
    const split = inner && splitObject(inner, keys)
    return split && withChecksOf(schema, split)
  }

  const others = def.catchall && definitionOf(def.catchall).type !== 'never' ? def.catchall : undefined
  const fields = new Map<string, Zod>()
  for (const key of keys) {
    const field = Object.hasOwn(def.shape, key) ? def.shape[key] : others
    if (field) fields.set(key, field)
  }
  const shape = Object.fromEntries(Object.entries(def.shape).filter(([key]) => !keys.includes(key)))
  return withChecksOf(schema, { rest: clone(schema, { ...def, shape, checks: [] } as typeof def), fields })
}

function withChecksOf(schema: Zod, split: Split | 'whole'): Split | 'whole' {
  const { checks = [] } = definitionOf(schema)
  if (split === 'whole' || checks.length === 0) return split
  if (checks.some((check) => check._zod.def.check === 'overwrite')) return 'whole'
  return {
    ...split,
    refined: ((split.refined ?? z.any()) as z.ZodMiniAny).check(...(checks as z.core.$ZodCheck<unknown>[])),
  }
}

interface Valibot extends Standard {
  type?: string
  pipe?: unknown
  entries: Record<string, Schema>
  reference(entries: Record<string, Schema>): Schema
}

interface ArkType extends Standard {
  json: { domain?: unknown; predicate?: unknown; index?: unknown }
  props: { key: unknown }[]
  get(key: string): Schema
  omit(...keys: string[]): Schema
}

/** Standard Schema has no way to reach a field, so only the plain objects of these two libraries are taken apart. */
function splitOther(schema: Standard, keys: string[]): Split | 'whole' {
  const { vendor } = schema['~standard']
  const [valibot, ark] = [(valibotBehind(schema) ?? schema) as Valibot, schema as ArkType]
  if (vendor === 'valibot' && (valibot.type === 'object' || valibot.type === 'strict_object') && !valibot.pipe) {
    const entries = Object.entries(valibot.entries)
    const rest = valibot.reference(Object.fromEntries(entries.filter(([key]) => !keys.includes(key))))
    return { rest, fields: new Map(entries.filter(([key]) => keys.includes(key))) }
  }
  if (vendor === 'arktype' && ark.json.domain === 'object' && !ark.json.predicate && !ark.json.index) {
    const declared = keys.filter((key) => ark.props.some((prop) => prop.key === key))
    return { rest: ark.omit(...declared), fields: new Map(declared.map((key) => [key, ark.get(key)])) }
  }
  return 'whole'
}
