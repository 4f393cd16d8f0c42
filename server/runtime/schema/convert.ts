import type { core } from 'zod'
import { emptyRecord, isRecord } from './record.ts'
import { toBigInt, toBoolean, toDate, toMember, toNumber } from './scalars.ts'
import { asZod } from './likeness.ts'
import { mayPass } from './may-pass.ts'
import { isNested, oddKeysOf } from './names.ts'
import { Nested, NOTHING, type Converter, type Fields, type Pair } from './nested.ts'
import type { Schema } from './schema.ts'
import { isRecursive } from './weight.ts'
import { alternativesOf, definitionOf, innerOf, type Zod } from './zod.ts'

const PARSERS: Record<string, ((text: string) => unknown) | undefined> = {
  number: toNumber,
  bigint: toBigInt,
  boolean: toBoolean,
  date: toDate,
}
const converters = new WeakMap<Zod, Converter>()
const unchanged: Converter = (value) => (value instanceof Nested ? value.toPlain(unchanged) : value)

/** For a form or a query, whose names may be nested. `flat` has the values of the pairs by name. */
export function formConverterFor(schema: Schema): (pairs: readonly Pair[], flat: Record<string, unknown>) => unknown {
  const convert = deferred(() => converterFor(schema))
  let fills: boolean | undefined
  return (pairs, flat) => {
    fills ??= shapesOf(asZod(schema)).some((shape) => Object.values(shape).some(isRequiredObject))
    return convert(fills || pairs.some(([name]) => isNested(name)) ? Nested.of(pairs, flat) : flat)
  }
}

/**
 * Turns text into what a schema expects. It takes a string, a list of strings and files, or a record of those.
 * What does not convert is passed on, for the schema to report.
 */
export function converterFor(given: Schema): Converter {
  const schema = asZod(given)
  let converter = converters.get(schema)
  if (!converter) converters.set(schema, (converter = compile(schema)))
  return converter
}

function compile(schema: Zod): Converter {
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
      if ('discriminator' in def) return tagged(def.options, def.discriminator as string)
      return remembered(schema, union(def.options))
    case 'intersection': {
      const [left, right] = [converterFor(def.left), converterFor(def.right)]
      return remembered(schema, (value) =>
        value instanceof Nested ? value.merge(left(value), right(value)) : right(left(value)),
      )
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

function remembered(schema: Zod, convert: Converter): Converter {
  return (value) => (value instanceof Nested && isRecursive(schema) ? value.once(convert) : convert(value))
}

function single(schema: Zod, parse: (text: string) => unknown): Converter {
  const coerces = Reflect.get(schema._zod.def, 'coerce') === true
  return function convert(value): unknown {
    if (typeof value === 'string') return parse(value)
    if (!Array.isArray(value)) return value instanceof Nested ? value.toPlain(convert) : value
    if (value.length === 1) return convert(value[0])
    // z.coerce would join a repeated key with commas. An object without methods makes it fail.
    return coerces ? emptyRecord() : value
  }
}

function list(first: readonly Zod[], rest: Zod | null): Converter {
  const leading = first.map(converterFor)
  const others = rest ? converterFor(rest) : unchanged
  const convert = (item: unknown, index: number): unknown => (leading[index] ?? others)(item)
  // A list that may hold itself would wrap one value for ever.
  let isWrapping = false
  return function convertList(value): unknown {
    if (Array.isArray(value)) return value.map(convert)
    if (value instanceof Nested) return value.toList(convert, convertList)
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

function record(shape: core.$ZodShape, rest: Zod | undefined): Converter {
  const named = new Map(Object.entries(shape).map(([key, field]) => [key, converterFor(field)]))
  const isStrict = rest !== undefined && definitionOf(rest).type === 'never'
  const others = rest && !isStrict ? converterFor(rest) : undefined
  let fields: Fields | undefined
  return (value) => {
    if (value instanceof Nested) {
      const keys = fields ? [] : [...named.keys()]
      fields ??= {
        named,
        others,
        isStrict,
        odd: oddKeysOf(keys),
        required: keys.filter((key) => isRequiredObject(shape[key]!)),
      }
      return value.toObject(fields)
    }
    if (!isRecord(value)) return value === '' ? undefined : value
    const result = emptyRecord()
    for (const key of Object.keys(value)) {
      const converted = (named.get(key) ?? others ?? unchanged)(value[key])
      if (converted !== undefined && key !== '__proto__') result[key] = converted
    }
    return result
  }
}

function shapesOf(schema: Zod): core.$ZodShape[] {
  return alternativesOf(schema).flatMap((one) => {
    const def = definitionOf(one)
    // What a preprocess function feeds is converted too.
    if (def.type === 'pipe' && definitionOf(def.in).type === 'transform') return shapesOf(def.out)
    return def.type === 'object' ? [def.shape] : []
  })
}

function isRequiredObject(schema: Zod): boolean {
  if (schema._zod.optin) return false
  return alternativesOf(schema).every((one) => {
    const { type } = definitionOf(one)
    // A schema that holds itself ends at one of these, and would be filled for ever.
    if (type === 'nullable' || type === 'union') return !isRecursive(one)
    return type === 'object' || type === 'record' || type === 'intersection' || innerOf(one) !== undefined
  })
}

/** The first option that takes the text decides. Where none does, the first that converts it gives the best error. */
function union(options: readonly Zod[]): Converter {
  const converts = options.map(converterFor)
  return (value) => {
    let closest = value
    for (const [index, option] of options.entries()) {
      const converted = converts[index]!(value)
      if (converted === NOTHING) continue
      if (mayPass(option, converted)) return converted
      if (closest === value) closest = converted
    }
    return closest instanceof Nested ? NOTHING : closest
  }
}

function tagged(options: readonly Zod[], tag: string): Converter {
  // Where no option has the tag, the object is still built if any has one of its names, so that the tag is reported.
  const untagged = deferred(() => {
    const keys = options.flatMap(shapesOf).flatMap(Object.keys)
    const named = new Map(keys.map((key): [string, Converter] => [key, (one) => (one instanceof Nested ? '' : one)]))
    return (value) => (value as Nested).toObject({ named, odd: [], required: [], others: undefined, isStrict: false })
  })
  return (value) => {
    if (!isRecord(value)) return value === '' ? undefined : value
    const text = value instanceof Nested ? value.textOf(tag) : value[tag]
    for (const option of options) {
      const convert = converterFor(option)
      const probe = convert({ [tag]: text }) as Record<string, string>
      if (option._zod.propValues?.[tag]?.has(probe[tag])) return convert(value)
    }
    return value instanceof Nested ? untagged(value) : value
  }
}

function pipe(schema: Zod, def: core.$ZodPipeDef): Converter {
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
