import { asZod } from './likeness.ts'
import { mayPass } from './may-pass.ts'
import { headOf, isNested, oddKeysOf } from './names.ts'
import type { Schema } from './schema.ts'
import { isNoValue, standardJsonOf } from './standard-json.ts'
import { passesUndefined } from './standard.ts'
import { alternativesOf, definitionOf, isSelfContained, isZod, MAX_PARTS, partsOf, type Zod } from './zod.ts'

// What other folders ask about a schema, so that none of them looks inside one.

export interface DeclaredKey {
  key: string
  isList: boolean
}

/** Whether a schema reads a name, nested or not. Undefined where it may read any. */
export function keyTestOf(schema: Schema): ((key: string) => boolean) | undefined {
  const def = definitionOf(asZod(schema))
  if (def.type !== 'object' || def.catchall) return undefined
  return (key) =>
    Object.hasOwn(def.shape, key) ||
    (isNested(key) && Object.hasOwn(def.shape, headOf(key, oddKeysOf(Object.keys(def.shape)))))
}

/** The keys that an object names, through wrappers and unions. */
export function keysOf(schema: Schema): DeclaredKey[] {
  const isList = (one: Zod): boolean => /^(?:array|set|tuple)$/.test(definitionOf(one).type)
  return alternativesOf(asZod(schema))
    .map(definitionOf)
    .flatMap((def) => (def.type === 'object' ? Object.entries(def.shape) : []))
    .map(([key, field]) => ({ key, isList: alternativesOf(field).some(isList) }))
}

/** Whether a schema is marked as optional, or has a default. */
export function isMarkedOptional(schema: Schema): boolean {
  return isZod(schema) ? schema._zod.optin !== undefined : passesUndefined(schema)
}

/** Whether a missing value passes, as far as can be told without running the app's code. */
export function isOptional(schema: Schema): boolean {
  if (!isZod(schema)) return passesUndefined(schema)
  const def = definitionOf(schema)
  if (def.type === 'pipe' && definitionOf(def.in).type === 'transform') return isOptional(def.out)
  return isSelfContained(schema) ? mayPass(schema, undefined) : isMarkedOptional(schema)
}

export function isVoid(schema: Schema): boolean {
  if (!isZod(schema)) return isNoValue(standardJsonOf(schema, 'output'))
  return ['undefined', 'void'].includes(definitionOf(schema).type)
}

export function isDate(schema: Schema): boolean {
  return isZod(schema) && definitionOf(schema).type === 'date'
}

/** Whether some part of the schema gives this message without being shown a value. */
export function hasFixedMessage(message: string, root: Zod): boolean {
  const seen = new Set([root])
  for (const schema of seen) {
    const def = definitionOf(schema)
    const wordings = [def.error, ...(def.checks ?? []).map((check) => check._zod.def.error)]
    if (wordings.some((wording) => wordsOf(wording) === message)) return true
    if (seen.size < MAX_PARTS) for (const part of partsOf(schema)) seen.add(part)
  }
  return false
}

/** zod keeps a message that was given as text in a function without parameters. */
function wordsOf(wording: unknown): unknown {
  try {
    return typeof wording === 'function' && wording.length === 0 ? wording() : undefined
  } catch {
    return undefined
  }
}
