import type { core } from 'zod'
import { emptyRecord, isRecord } from './record.ts'
import { toBigInt, toBoolean, toDate, toMember, toNumber } from './scalars.ts'
import { definitionOf, innerOf, mayPass, type Schema } from './schema.ts'

type Converter = (value: unknown) => unknown

const PARSERS: Record<string, ((text: string) => unknown) | undefined> = {
  number: toNumber,
  bigint: toBigInt,
  boolean: toBoolean,
  date: toDate,
}
const converters = new WeakMap<Schema, Converter>()
const unchanged: Converter = (value) => value

/**
 * Turns text into what a schema expects. It takes a string, a list of strings and files, or a record of those.
 * What does not convert is passed on, for the schema to report.
 */
export function converterFor(schema: core.$ZodType): (value: unknown) => unknown {
  let converter = converters.get(schema)
  if (!converter) converters.set(schema, (converter = compile(schema)))
  return converter
}

function compile(schema: Schema): Converter {
  const def = definitionOf(schema)
  switch (def.type) {
    case 'any':
    case 'unknown':
    case 'transform':
      return unchanged
    case 'string':
    case 'template_literal':
      return single(schema, unchanged)
    case 'enum':
    case 'literal':
      return single(schema, (text) => toMember(text, schema._zod.values!))
    case 'array':
      return list([], def.element)
    case 'tuple':
      return list(def.items, def.rest)
    case 'set': {
      const convert = list([], def.valueType)
      return (value) => {
        const items = convert(value)
        return Array.isArray(items) ? new Set(items) : items
      }
    }
    case 'object':
      return deferred(() => record(def.shape, def.catchall))
    case 'record':
      return record({}, def.valueType)
    case 'union':
      return 'discriminator' in def ? tagged(def.options, def.discriminator as string) : union(def.options)
    case 'intersection': {
      const [left, right] = [converterFor(def.left), converterFor(def.right)]
      return (value) => right(left(value))
    }
    case 'lazy':
      return deferred(() => converterFor(innerOf(schema)!))
    case 'pipe':
      return pipe(schema, def)
    default: {
      const inner = innerOf(schema)
      const parse = PARSERS[def.type] ?? unchanged
      return inner ? converterFor(inner) : single(schema, (text) => (text === '' ? undefined : parse(text)))
    }
  }
}

/** A schema may refer to itself, or to one that is defined further down its file. */
function deferred(make: () => Converter): Converter {
  let convert: Converter | undefined
  return (value) => (convert ??= make())(value)
}

function single(schema: Schema, parse: (text: string) => unknown): Converter {
  const coerces = Reflect.get(schema._zod.def, 'coerce') === true
  return function convert(value): unknown {
    if (typeof value === 'string') return parse(value)
    if (!Array.isArray(value)) return value
    if (value.length === 1) return convert(value[0])
    // z.coerce would join a repeated key with commas. An object without methods makes it fail.
    return coerces ? emptyRecord() : value
  }
}

function list(first: readonly Schema[], rest: Schema | null): Converter {
  const leading = first.map(converterFor)
  const others = rest ? converterFor(rest) : unchanged
  const convert = (item: unknown, index: number): unknown => (leading[index] ?? others)(item)
  // A list that may hold itself would wrap one value for ever.
  let isWrapping = false
  return (value) => {
    if (Array.isArray(value)) return value.map(convert)
    if (value === '') return undefined
    if (isWrapping || !(typeof value === 'string' || value instanceof File)) return value
    isWrapping = true
    try {
      return [convert(value, 0)]
    } finally {
      isWrapping = false
    }
  }
}

function record(shape: core.$ZodShape, rest: Schema | undefined): Converter {
  const fields = new Map(Object.entries(shape).map(([key, field]) => [key, converterFor(field)]))
  const others = rest && definitionOf(rest).type !== 'never' ? converterFor(rest) : unchanged
  return (value) => {
    if (!isRecord(value)) return value === '' ? undefined : value
    const result = emptyRecord()
    for (const key of Object.keys(value)) {
      const converted = (fields.get(key) ?? others)(value[key])
      if (converted !== undefined && key !== '__proto__') result[key] = converted
    }
    return result
  }
}

/** The first option that takes the text decides. Where none does, the first that converts it gives the best error. */
function union(options: readonly Schema[]): Converter {
  const converts = options.map(converterFor)
  return (value) => {
    let closest = value
    for (const [index, option] of options.entries()) {
      const converted = converts[index]!(value)
      if (mayPass(option, converted)) return converted
      if (closest === value) closest = converted
    }
    return closest
  }
}

function tagged(options: readonly Schema[], tag: string): Converter {
  return (value) => {
    if (!isRecord(value)) return value === '' ? undefined : value
    for (const option of options) {
      const convert = converterFor(option)
      const probe = convert({ [tag]: value[tag] }) as Record<string, string>
      if (option._zod.propValues?.[tag]?.has(probe[tag])) return convert(value)
    }
    return value
  }
}

function pipe(schema: Schema, def: core.$ZodPipeDef): Converter {
  const first = definitionOf(def.in)
  if (first.type === 'transform') return preprocessed(first, converterFor(def.out))
  const convert = converterFor(def.in)
  if (!def.transform || first.type !== 'string' || definitionOf(def.out).type !== 'boolean') return convert

  // z.stringbool() reads text but is a boolean field, so an empty value is none unless it is one of its words.
  return deferred(() => {
    const empty = schema._zod.run({ value: '', issues: [] }, { async: true })
    if (empty instanceof Promise) empty.catch(() => {})
    else if (empty.issues.length > 0) return (value) => (value === '' ? undefined : convert(value))
    return convert
  })
}

/**
 * A `z.preprocess` function is often a converter itself (`text === 'true'`, `text.split(',')`), and then must get the
 * text. The converted value goes in only where the function lets both it and the text through as they are.
 */
function preprocessed({ transform }: core.$ZodTransformDef, convert: Converter): Converter {
  const keeps = (value: unknown): boolean => {
    const payload = { value, issues: [], addIssue: () => {} }
    try {
      const result = transform(value, payload)
      if (result instanceof Promise) result.catch(() => {})
      return result === value
    } catch {
      return false
    }
  }
  return (value) => {
    const converted = convert(value)
    return converted === value || isRecord(value) || (keeps(value) && keeps(converted)) ? converted : value
  }
}
