import { routineError } from '../errors/app-error.ts'
import { headOf, pathOf } from './names.ts'
import { emptyRecord, isRecord, keepSparse, startsWithDigit } from './record.ts'

export type Converter = (value: unknown) => unknown

/** A name and its value, as a form or a query has them. */
export type Pair = readonly [name: string, value: unknown, ...unknown[]]

/** What a converter gives for names of which its schema has none. */
export const NOTHING: unique symbol = Symbol('nothing')

/** An object's or a record's schema, as far as names go. */
export interface Fields {
  named: Map<string, Converter>
  /** See `headOf`. */
  odd: string[]
  /** The keys of objects that must be there. */
  required: string[]
  others: Converter | undefined
  isStrict: boolean
}

interface Entry {
  id: number
  name: string
  value: unknown
  path: string[]
  isUsed: boolean
}

interface Form {
  pairs: readonly Pair[]
  /** The values by their names as sent. */
  flat: Record<string, unknown>
  entries: number
  built: number
  known: Map<Converter, Map<number, unknown>>
}

const MAX_BUILT = 200_000
const INDEX = /^\d+$/

/**
 * The names of a form or query that start alike, on their way down a schema. Each converter takes the next key off,
 * so nothing is built that the schema does not ask for, and no index is ever used as a position.
 */
export class Nested {
  readonly #form: Form
  readonly #entries: Entry[]
  /** How many keys have been taken off. */
  readonly #depth: number

  private constructor(form: Form, entries: Entry[], depth: number) {
    this.#form = form
    this.#entries = entries
    this.#depth = depth
  }

  static of(pairs: readonly Pair[], flat: Record<string, unknown>): Nested {
    return new Nested({ pairs, flat, entries: 0, built: 0, known: new Map() }, [], 0)
  }

  /** For a schema that holds no fields: the values of the names that end here. */
  toPlain(convert: Converter): unknown {
    if (this.#depth === 0) return convert(this.#form.flat)
    const own = this.#entries.filter(({ path }) => path.length === this.#depth)
    return own.length > 0 ? convert(valuesOf(own)) : NOTHING
  }

  /** What was sent for one key, and no deeper. */
  textOf(key: string): unknown {
    if (this.#depth === 0) return this.#form.flat[key]
    const own = this.#entries.filter(({ path }) => path.length === this.#depth + 1 && path[this.#depth] === key)
    return own.length > 0 ? valuesOf(own) : undefined
  }

  toObject(fields: Fields): unknown {
    if (this.#depth === 0) return this.#toRoot(fields)
    const text = this.toPlain((value) => value)
    if (text !== NOTHING && text !== '') return text
    const result = emptyRecord()
    let isSent = this.#entries.length === 0
    const deeper = this.#entries.filter(({ path }) => path.length > this.#depth)
    for (const [key, entries] of groupBy(deeper, ({ path }) => path[this.#depth]!)) {
      const convert = fields.named.get(key) ?? fields.others
      // A strict object is to report the key.
      const value = convert ? convert(this.#inner(entries)) : fields.isStrict ? (valuesOf(entries), '') : NOTHING
      isSent ||= value !== NOTHING
      put(result, key, value)
    }
    return isSent ? this.#complete(result, fields) : NOTHING
  }

  /** Only here do names arrive whole, so a field may have that very name, and one that builds nothing stays as sent. */
  #toRoot(fields: Fields): unknown {
    const form = this.#form
    const entries: Entry[] = []
    for (const [name, value] of form.pairs) {
      const head = headOf(name, fields.odd)
      const isNamed = fields.named.has(head)
      const path = isNamed || !fields.others ? pathOf(name, head) : undefined
      if (path && isNamed) entries.push({ id: form.entries++, name, value, path, isUsed: false })
    }
    const result = emptyRecord()
    for (const [key, own] of groupBy(entries, ({ path }) => path[0]!)) {
      put(result, key, fields.named.get(key)!(this.#inner(own)))
    }
    const used = new Set(entries.filter(({ isUsed }) => isUsed).map(({ name }) => name))
    for (const [name, value] of Object.entries(form.flat)) {
      if (!used.has(name) && !fields.named.has(name)) put(result, name, fields.others ? fields.others(value) : value)
    }
    return this.#complete(result, fields)
  }

  /** A browser sends nothing for an object whose boxes are all unticked. */
  #complete(result: Record<string, unknown>, { named, required }: Fields): unknown {
    for (const key of required) {
      if (result[key] !== undefined || this.#depth > 32) continue
      put(result, key, named.get(key)!(new Nested(this.#form, [], this.#depth + 1)))
    }
    return this.#count(result)
  }

  /** Items with an index come first, in its order. `convertFlat` takes what a repeated name gives. */
  toList(convertItem: (item: unknown, index: number) => unknown, convertFlat: Converter): unknown {
    const depth = this.#depth
    if (depth === 0) return this.toPlain(convertFlat)
    const isBare = ({ path }: Entry): boolean => path.length === depth || (path.length === depth + 1 && !path[depth])
    const entries = this.#entries.filter(({ path }) => !path[depth] || INDEX.test(path[depth]))
    if (entries.length === 0) return NOTHING
    if (entries.every(isBare)) return convertFlat(valuesOf(entries))

    const indexed = entries.filter(({ path }) => path[depth])
    const byIndex = [...groupBy(indexed, ({ path }) => path[depth]!.replace(/^0+/, ''))]
    byIndex.sort(([one], [other]) => one.length - other.length || (one < other ? -1 : 1))
    // The third `rows[].a` and the third `rows[].b` are one item. A blank beside items is a form's way to send none.
    const seen = new Map<string, number>()
    const rowOf = ({ name }: Entry): number => seen.set(name, (seen.get(name) ?? 0) + 1).get(name)!
    const others = entries.filter((one) => !one.path[depth] && !(one.path.length === depth && valuesOf([one]) === ''))
    const added = groupBy(others, (entry) => (isBare(entry) ? entry : rowOf(entry)))

    const items: unknown[] = []
    for (const [, own] of [...byIndex, ...added]) {
      const item = convertItem(this.#inner(own), items.length)
      if (item !== NOTHING) items.push(item)
    }
    return items.length > 0 ? this.#count(items.slice()) : NOTHING
  }

  /** Where two branches of a schema lead back to it, the work would double with each key. */
  once(convert: Converter): unknown {
    const [first] = this.#entries
    if (!first) return convert(this)
    const id = (first.id * 64 + this.#depth) * 2 ** 16 + this.#entries.length
    let known = this.#form.known.get(convert)
    if (!known) this.#form.known.set(convert, (known = new Map()))
    if (!known.has(id)) known.set(id, convert(this))
    return known.get(id)
  }

  /** What the two sides of an intersection made of these names, as one value. */
  merge(left: unknown, right: unknown): unknown {
    const merged = merge(left, right)
    if (this.#depth > 0 || !isRecord(merged) || !isRecord(left) || !isRecord(right)) return merged
    // One side passed the name on as sent, while the other built something of it or took it for blank.
    const { flat } = this.#form
    const isKept = ([key, value]: [string, unknown]): boolean => value !== flat[key] || (key in left && key in right)
    return Object.assign(emptyRecord(), Object.fromEntries(Object.entries(merged).filter(isKept)))
  }

  #inner(entries: Entry[]): unknown {
    const depth = this.#depth + 1
    return entries.some(({ path }) => path.length > depth) ? new Nested(this.#form, entries, depth) : valuesOf(entries)
  }

  #count(built: object): object {
    if (++this.#form.built <= MAX_BUILT) return built
    throw routineError(400, 'BAD_REQUEST', `The nested names pass the limit of ${MAX_BUILT} objects and lists`)
  }
}

/** A repeated name gives a list. */
function valuesOf(entries: Entry[]): unknown {
  for (const entry of entries) entry.isUsed = true
  return entries.length === 1 ? entries[0]!.value : entries.map(({ value }) => value)
}

function groupBy<Key>(entries: Entry[], keyOf: (entry: Entry) => Key): Map<Key, Entry[]> {
  const groups = new Map<Key, Entry[]>()
  for (const entry of entries) {
    const key = keyOf(entry)
    if (!groups.get(key)?.push(entry)) groups.set(key, [entry])
  }
  return groups
}

function put(record: Record<string, unknown>, key: string, value: unknown): void {
  if (value === undefined || value === NOTHING || key === '__proto__') return
  if (startsWithDigit(key)) keepSparse(record)
  record[key] = value
}

/** Where the sides differ, one has converted what the other left as it was. */
function merge(left: unknown, right: unknown): unknown {
  if (left === right || right === NOTHING || right === undefined) return left === NOTHING ? right : left
  if (Array.isArray(left) && Array.isArray(right)) return left.map((item, index) => merge(item, right[index]))
  if (isRecord(left) && isRecord(right)) {
    const both = emptyRecord()
    for (const key of Object.keys({ ...left, ...right })) put(both, key, merge(left[key], right[key]))
    return both
  }
  if (typeof left === 'string') return typeof right === 'string' && left !== '' ? left : right
  return left === NOTHING || left === undefined || right instanceof Set ? right : left
}
