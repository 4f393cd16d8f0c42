import type { $ZodType } from 'zod/v4/core'
import { definitionOf, innerOf, partsOf, type Definition } from './zod.ts'

const ANYTHING = new Set(['any', 'unknown', 'transform', 'custom'])

/** What may stand at one place in the config, by one or more schemas and through all their wrappers. */
export class Shape {
  readonly schemas: readonly $ZodType[]
  readonly #defs: Definition[]

  constructor(schemas: readonly $ZodType[]) {
    this.schemas = schemas
    this.#defs = schemas.flatMap(defsOf)
  }

  /** Whether the schema says nothing about what is here. */
  get isAnything(): boolean {
    return this.#defs.length === 0 || this.#defs.some(({ type }) => ANYTHING.has(type))
  }

  get isSection(): boolean {
    return this.has('object', 'record')
  }

  get isList(): boolean {
    return this.has('array', 'tuple', 'set')
  }

  /** Whether keys are data here, as in a record, so that a variable may add one. */
  get takesNewKeys(): boolean {
    return this.#defs.some((def) =>
      def.type === 'object'
        ? def.catchall !== undefined && !new Shape([def.catchall]).has('never', 'unknown', 'any')
        : def.type === 'record' && !def.keyType._zod.values,
    )
  }

  /** The keys that the schema names. */
  get keys(): string[] {
    const keys = this.#defs.flatMap((def) => {
      if (def.type === 'object') return Object.keys(def.shape)
      return def.type === 'record' ? [...(def.keyType._zod.values ?? [])].map(String) : []
    })
    return [...new Set(keys)]
  }

  get defaultValue(): unknown {
    return this.#defs.find((def) => def.type === 'default' || def.type === 'prefault')?.defaultValue
  }

  has(...types: Definition['type'][]): boolean {
    return this.#defs.some(({ type }) => types.includes(type))
  }

  /** Whether a string, number, boolean or null is of a type that the schema takes as it is. */
  takes(value: unknown): boolean {
    if (this.isAnything) return true
    if (value === null && this.has('null', 'nullable')) return true
    return this.#defs.some((def) => {
      if (def.type === 'literal') return def.values.some((option) => option === value)
      if (def.type === 'enum') return Object.values(def.entries).some((option) => option === value)
      return def.type !== 'object' && (def.type === 'template_literal' ? 'string' : def.type) === typeof value
    })
  }

  /** Undefined for a key that is unknown. */
  child(key: string): Shape | undefined {
    if (key === '__proto__') return undefined
    const named = this.#defs.flatMap((def) =>
      def.type === 'object' && Object.hasOwn(def.shape, key) ? [def.shape[key]!] : [],
    )
    const others = this.#defs.flatMap((def) => {
      if (def.type === 'record') return !def.keyType._zod.values || this.keys.includes(key) ? [def.valueType] : []
      return def.type === 'object' && def.catchall && def.catchall._zod.def.type !== 'never' ? [def.catchall] : []
    })
    const schemas = named.length > 0 ? named : others
    if (schemas.length > 0) return new Shape(schemas)
    return this.isAnything || !this.isSection ? new Shape([]) : undefined
  }

  item(index: number): Shape {
    return new Shape(
      this.#defs.flatMap((def) => {
        if (def.type === 'tuple') return def.items[index] ?? def.rest ?? []
        return def.type === 'array' ? def.element : def.type === 'set' ? def.valueType : []
      }),
    )
  }

  /** The paths of the named keys below. The depth is bounded because a schema may hold itself. */
  paths(depth = 4): string[][] {
    if (depth === 0) return []
    return this.keys.flatMap((key) => [
      [key],
      ...(this.child(key)?.paths(depth - 1) ?? []).map((path) => [key, ...path]),
    ])
  }
}

/** A schema's definition, and those of all that it wraps or joins, on the input side. */
function defsOf(schema: $ZodType): Definition[] {
  const def = definitionOf(schema)
  if (def.type === 'union' || def.type === 'intersection') return [def, ...partsOf(schema).flatMap(defsOf)]
  // A preprocess function takes anything, so what it feeds says more.
  const fed = def.type === 'pipe' && definitionOf(def.in).type === 'transform' ? def.out : undefined
  return [def, ...[innerOf(schema), fed].flatMap((part) => (part ? defsOf(part) : []))]
}
