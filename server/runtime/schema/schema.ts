import type { core } from 'zod'
import { isRecord } from './record.ts'

// Schemas are read through `_zod` alone, which zod and zod/mini share.

export type Schema = core.$ZodType
export type Definition = core.$ZodTypes['_zod']['def']

/** Where a walk stops, since a schema may make new schemas without end. */
export const MAX_PARTS = 5000
const selfContained = new WeakMap<Schema, boolean>()

export function isSchema(value: unknown): value is Schema {
  return typeof (value as Partial<Schema> | undefined)?._zod?.run === 'function'
}

export function definitionOf(schema: Schema): Definition {
  return schema._zod.def as Definition
}

/** The schema that first receives a wrapper's input. Undefined for a schema that is no wrapper. */
export function innerOf(schema: Schema): Schema | undefined {
  const def = definitionOf(schema)
  if (def.type === 'lazy') return (schema as core.$ZodLazy)._zod.innerType
  if (def.type === 'pipe') return def.in
  return 'innerType' in def ? def.innerType : undefined
}

/** The schemas that a schema is made of. */
export function partsOf(schema: Schema): Schema[] {
  const def = definitionOf(schema)
  if (def.type === 'lazy') return [innerOf(schema)!]
  const values: unknown[] = def.type === 'object' ? [...Object.values(def.shape), def.catchall] : []
  // Reading `defaultValue` would call the app's function.
  for (const key of Object.keys(def)) if (key !== 'defaultValue') values.push(Reflect.get(def, key))
  return values.flat().filter(isSchema)
}

/** The schemas that receive the same value as this one. */
export function alternativesOf(root: Schema): Schema[] {
  const found = new Set([root])
  for (const schema of found) {
    const { type } = schema._zod.def
    for (const part of type === 'union' || type === 'intersection' ? partsOf(schema) : [innerOf(schema)]) {
      if (part) found.add(part)
    }
  }
  return [...found]
}

/** Whether a schema holds no refinement or transform. Such a schema is synchronous, and can be tried freely. */
export function isSelfContained(schema: Schema): boolean {
  let result = selfContained.get(schema)
  if (result === undefined) selfContained.set(schema, (result = !mayReach(schema, isAppCode)))
  return result
}

function isAppCode(def: Definition): boolean {
  if ('transform' in def || def.type === 'custom' || def.type === 'promise') return true
  return def.checks?.some(({ _zod }) => /^(?:custom|propert)/.test(_zod.def.check)) ?? false
}

export function hasIntersection(schema: Schema): boolean {
  return mayReach(schema, ({ type }) => type === 'intersection')
}

function mayReach(root: Schema, isSought: (def: Definition) => boolean): boolean {
  const seen = new Set([root])
  for (const schema of seen) {
    if (seen.size > MAX_PARTS || isSought(definitionOf(schema))) return true
    for (const part of partsOf(schema)) seen.add(part)
  }
  return false
}

/** Whether a value passes, as far as can be told without running the app's code. */
export function mayPass(schema: Schema, value: unknown): boolean {
  if (isSelfContained(schema)) {
    const context = { async: false, abortEarly: true }
    return (schema._zod.run({ value, issues: [] }, context) as core.ParsePayload).issues.length === 0
  }
  if (value === undefined && schema._zod.optin) return true
  const def = definitionOf(schema)
  switch (def.type) {
    case 'string':
    case 'number':
    case 'boolean':
    case 'bigint':
      return typeof value === def.type
    case 'date':
      return value instanceof Date
    case 'file':
      return value instanceof File
    case 'array':
      return Array.isArray(value) && value.every((item) => mayPass(def.element, item))
    case 'object':
      return isRecord(value) && Object.entries(def.shape).every(([key, field]) => mayPass(field, value[key]))
    case 'union':
      return def.options.some((option) => mayPass(option, value))
    default: {
      const inner = innerOf(schema)
      return inner ? mayPass(inner, value) : (schema._zod.values?.has(value as string) ?? true)
    }
  }
}
