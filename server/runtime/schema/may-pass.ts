import type { core } from 'zod'
import { isRecord } from './record.ts'
import { isRecursive } from './weight.ts'
import { definitionOf, innerOf, isSelfContained, type Zod } from './zod.ts'

/** Whether a value passes, as far as can be told without running the app's code. */
export function mayPass(schema: Zod, value: unknown, isInner = false): boolean {
  // Each union on the way down asks this of its own part. Going all the way would check a deep value again at each level.
  const isDeep = typeof value === 'object' && value !== null && isRecursive(schema)
  if (isSelfContained(schema) && !isDeep) {
    const context = { async: false, abortEarly: true }
    try {
      return (schema._zod.run({ value, issues: [] }, context) as core.ParsePayload).issues.length === 0
    } catch {
      // The check itself comes later, and deals with it.
      return false
    }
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
      return Array.isArray(value) && value.every((item) => mayPass(def.element, item, true))
    case 'object':
      return isRecord(value) && Object.entries(def.shape).every(([key, field]) => mayPass(field, value[key], true))
    case 'record':
      return isRecord(value)
    case 'tuple':
      return Array.isArray(value)
    case 'union':
      return (isDeep && isInner) || def.options.some((option) => mayPass(option, value, isInner))
    default: {
      const inner = innerOf(schema)
      return inner ? mayPass(inner, value, isInner) : (schema._zod.values?.has(value as string) ?? true)
    }
  }
}
