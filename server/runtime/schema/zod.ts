import type { core } from 'zod'

// zod's schemas are read through `_zod` alone, which zod and zod/mini share.

export type Zod = core.$ZodType
export type Definition = core.$ZodTypes['_zod']['def']

/** Where a walk stops, since a schema may make new schemas without end. */
export const MAX_PARTS = 5000
const selfContained = new WeakMap<Zod, boolean>()

export function isZod(value: unknown): value is Zod {
  return typeof (value as Partial<Zod> | undefined)?._zod?.run === 'function'
}

export function definitionOf(schema: Zod): Definition {
  return schema._zod.def as Definition
}

/** The schema that first receives a wrapper's input. Undefined for a schema that is no wrapper. */
export function innerOf(schema: Zod): Zod | undefined {
  const def = definitionOf(schema)
  if (def.type === 'lazy') return (schema as core.$ZodLazy)._zod.innerType
  if (def.type === 'pipe') return def.in
  return 'innerType' in def ? def.innerType : undefined
}

/** The schemas that a schema is made of. */
export function partsOf(schema: Zod): Zod[] {
  const def = definitionOf(schema)
  if (def.type === 'lazy') return [innerOf(schema)!]
  const values: unknown[] = def.type === 'object' ? [...Object.values(def.shape), def.catchall] : []
  // Reading `defaultValue` would call the app's function.
  for (const key of Object.keys(def)) if (key !== 'defaultValue') values.push(Reflect.get(def, key))
  return values.flat().filter(isZod)
}

/** The schemas that receive the same value as this one. */
export function alternativesOf(root: Zod): Zod[] {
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
export function isSelfContained(schema: Zod): boolean {
  let result = selfContained.get(schema)
  if (result === undefined) selfContained.set(schema, (result = !mayReach(schema, isAppCode)))
  return result
}

export function isAppCode(def: Definition): boolean {
  if ('transform' in def || def.type === 'custom' || def.type === 'promise') return true
  return def.checks?.some(({ _zod }) => /^(?:custom|propert)/.test(_zod.def.check)) ?? false
}

export function hasIntersection(schema: Zod): boolean {
  return mayReach(schema, ({ type }) => type === 'intersection')
}

function mayReach(root: Zod, isSought: (def: Definition) => boolean): boolean {
  const seen = new Set([root])
  for (const schema of seen) {
    if (seen.size > MAX_PARTS || isSought(definitionOf(schema))) return true
    for (const part of partsOf(schema)) seen.add(part)
  }
  return false
}
