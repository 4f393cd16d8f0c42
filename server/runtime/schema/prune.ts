import type { JsonSchema, Side } from './json-types.ts'
import { likenessOf, patternOf } from './likeness.ts'
import { mayPass } from './may-pass.ts'
import { standardJsonOf, targetOf } from './standard-json.ts'
import type { Standard } from './standard.ts'

/**
 * Copies a value without the fields that a schema does not declare. ArkType's own way to do so refuses unions whose
 * options overlap, and keeps an object's class, whose `toJSON` may bring the fields back.
 */
export function prunerFor(schema: Standard, side: Side): (value: unknown) => unknown {
  const root = standardJsonOf(schema, side)

  /** The descriptions that apply to a value, through references and unions. */
  function expand(json: JsonSchema, value: object): JsonSchema[] {
    if (json.$ref) return expand(targetOf(json.$ref, root), value)
    const options = json.anyOf ?? json.oneOf
    if (!options && !json.allOf) return [json]
    const fitting = options?.filter((option) => mayPass(likenessOf(option, root), value))
    const parts = [...(fitting?.length ? fitting : (options ?? [])), ...(json.allOf ?? [])]
    return [json, ...parts.flatMap((part) => expand(part, value))]
  }

  function prune(value: unknown, given: (JsonSchema | boolean | undefined)[]): unknown {
    if (typeof value !== 'object' || value === null) return value
    const found = [...new Set(given.flatMap((json) => (typeof json === 'object' ? expand(json, value) : [])))]
    if (Array.isArray(value) && found.some(({ type }) => [type].flat().includes('array'))) {
      return value.map((item, index) =>
        prune(
          item,
          found.map(({ prefixItems, items }) => prefixItems?.[index] ?? items),
        ),
      )
    }
    const objects = found.filter((json) => json.properties ?? json.patternProperties ?? json.additionalProperties)
    if (objects.length === 0) return value

    // A schema that refuses other keys gets to see them.
    const isStrict = objects.every((json) => json.additionalProperties === false)
    // A declared field may be a getter of a class.
    const keys = new Set([...Object.keys(value), ...objects.flatMap(({ properties = {} }) => Object.keys(properties))])
    const copy: Record<string, unknown> = {}
    for (const key of keys) {
      const parts = objects.flatMap((json) => partsAt(json, key))
      if (key === '__proto__' || !(key in value) || (parts.length === 0 && !isStrict)) continue
      const field: unknown = Reflect.get(value, key)
      // ArkType's optional keys refuse `undefined`, which JSON would leave out anyway.
      if (field !== undefined || objects.some((json) => json.required?.includes(key))) copy[key] = prune(field, parts)
    }
    return copy
  }

  return (value) => prune(value, [root])
}

function partsAt(json: JsonSchema, key: string): (JsonSchema | boolean)[] {
  const { properties = {}, patternProperties = {}, additionalProperties: other } = json
  if (Object.hasOwn(properties, key)) return [properties[key]!]
  const matched = Object.entries(patternProperties).filter(([pattern]) => patternOf(pattern)?.test(key))
  return matched.length > 0 ? matched.map(([, part]) => part) : other ? [other] : []
}
