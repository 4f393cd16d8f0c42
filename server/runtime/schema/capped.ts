import type { core } from 'zod'
import { MAX_ERRORS } from './check.ts'
import { definitionOf, innerOf, isSchema, MAX_PARTS, type Schema } from './schema.ts'

type Run = Schema['_zod']['run']

/**
 * A copy of a schema whose lists stop checking items once they have enough errors to report. It passes and refuses the
 * same values. zod alone keeps an issue for each of a million wrong items, which overflows the heap or the stack.
 */
export function capped(root: Schema): Schema {
  const copies = new Map<Schema, Schema>()
  let visited = 0

  function copy(schema: Schema): Schema {
    if (!copies.has(schema)) copies.set(schema, ++visited > MAX_PARTS ? schema : build(schema))
    return copies.get(schema)!
  }

  function build(schema: Schema): Schema {
    const def = definitionOf(schema)
    if (def.type === 'array') return cappedList(schema, 'element', copy(def.element))
    if (def.type === 'tuple' && def.rest) return cappedList(schema, 'rest', copy(def.rest))
    if (def.type === 'lazy') return rebuilt(schema, { getter: () => copy(innerOf(schema)!), _cachedInner: undefined })
    if (def.type === 'object') {
      // zod reads a shape on first use, so a field that leads back to this object can be filled in afterwards.
      const shape = { ...def.shape }
      const object = rebuilt(schema, { shape, catchall: def.catchall && copy(def.catchall) })
      copies.set(schema, object)
      for (const [key, field] of Object.entries(shape)) shape[key] = copy(field)
      return object
    }

    const changes: Record<string, unknown> = {}
    for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(def))) {
      if (key === 'options' || key === 'items') changes[key] = (value as Schema[]).map(copy)
      else if (isSchema(value) && copy(value) !== value) changes[key] = copy(value)
    }
    return Object.keys(changes).length > 0 ? rebuilt(schema, changes) : schema
  }

  return copy(root)
}

function cappedList(list: Schema, key: string, item: Schema): Schema {
  let errors = 0
  const runItem: Run = (payload, context) => {
    if (errors >= MAX_ERRORS) return payload
    const result = item._zod.run(payload, context)
    if (result instanceof Promise) return result
    errors += result.issues.length
    // The items that follow are unchecked, so no refinement may see this list.
    if (errors >= MAX_ERRORS) Object.assign(result.issues[0]!, { continue: false })
    return result
  }
  const counted: unknown = Object.create(item, {
    _zod: { value: Object.create(item._zod, { run: { value: runItem } }) },
  })
  const copy = rebuilt(list, { [key]: counted })
  const { run } = copy._zod
  copy._zod.run = (payload, context) => {
    // A list may be inside itself.
    const outer = errors
    errors = 0
    try {
      return run(payload, context)
    } finally {
      errors = outer
    }
  }
  return copy
}

/** Descriptors are copied because a default value is a getter, which must run for each request. */
function rebuilt({ _zod }: Schema, changes: object): Schema {
  const fields = { ...Object.getOwnPropertyDescriptors(_zod.def), ...Object.getOwnPropertyDescriptors(changes) }
  return new _zod.constr(Object.defineProperties({}, fields) as core.$ZodTypeDef)
}
