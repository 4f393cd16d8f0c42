import { converterFor } from '../schema/convert.ts'
import type { Shape } from '../schema/shape.ts'
import { closest } from './closest.ts'
import { ConfigError, keyName, type Findings } from './problems.ts'
import { isTree, merge, Unquoted, valueAt, type Tree } from './tree.ts'

const MAX_DEPTH = 32

/** The sources merged so far, each read by the schema's types, and where each value came from. */
export class Layers {
  readonly shape: Shape
  readonly #findings: Findings
  readonly #layers: { origin: string; values: unknown }[] = []
  values: Tree = {}

  constructor(shape: Shape, findings: Findings) {
    this.shape = shape
    this.#findings = findings
  }

  /** Puts a source on top of the others. */
  add(origin: string, data: unknown): void {
    if (isNothing(data)) return
    if (!isTree(data)) throw new ConfigError(`${origin} must hold keys with values, such as "name: shop".`)
    const { environment: _, ...rest } = data
    const values = this.#read(rest, this.shape, [], origin)
    this.#layers.push({ origin, values })
    this.values = merge(this.values, values) as Tree
  }

  /** The sources that made a value: the last to set it, or for a section all that set a part of it. */
  originsOf(path: PropertyKey[]): string[] {
    const origins = this.#layers.flatMap(({ origin, values }) => (valueAt(values, ...path) === undefined ? [] : origin))
    return isTree(valueAt(this.values, ...path)) ? origins : origins.slice(-1)
  }

  #read(value: unknown, shape: Shape, path: string[], origin: string): unknown {
    if (path.length > MAX_DEPTH)
      throw new ConfigError(`${origin} holds itself, or is more than ${MAX_DEPTH} levels deep.`)
    if (isNothing(value)) {
      const isBlank = value instanceof Unquoted && value.text === ''
      if (value === undefined || (isBlank && (shape.isSection || shape.isAnything))) return undefined
      return shape.takes(null) || !(isBlank || shape.isSection) ? null : undefined
    }

    const given = converted(value, shape)
    if (Array.isArray(given)) {
      const items = given.map((item, index) => this.#read(item, shape.item(index), [...path, String(index)], origin))
      return shape.has('set') ? new Set(items) : items
    }
    if (!isTree(given)) return given

    const tree: Tree = {}
    for (const [key, item] of Object.entries(given)) {
      const child = shape.child(key)
      const read = child && this.#read(item, child, [...path, key], origin)
      if (read !== undefined) tree[key] = read
      if (!child && item !== undefined)
        this.#findings.problems.push(
          `${keyName([...path, key])} in ${origin}: unknown key. ${this.#hint(shape, path, key)}`,
        )
    }
    return tree
  }

  #hint(shape: Shape, path: string[], key: string): string {
    if (key.includes('.')) return 'Write each part of a dotted name as a section of its own.'
    const sibling = closest(key, shape.keys)
    const meant = sibling ? [...path, sibling] : this.shape.paths().find((other) => other.at(-1) === key)
    return meant ? `Did you mean ${keyName(meant)}?` : "Remove it, or declare it in the config's schema.ts."
  }
}

function isNothing(value: unknown): boolean {
  return value instanceof Unquoted ? value.guess === null : value == null
}

/** A value keeps the type that its source gave it, if the schema takes that. Otherwise its text is converted. */
function converted(value: unknown, shape: Shape): unknown {
  if (value instanceof Unquoted)
    return value.guess !== undefined && shape.takes(value.guess) ? value.guess : fromText(value.text, shape)
  return typeof value === 'string' && !shape.takes(value) ? fromText(value, shape) : value
}

/** What cannot be converted stays text, for the schema to refuse. */
function fromText(text: string, shape: Shape): unknown {
  const trimmed = text.trim()
  if ((shape.isList || shape.isSection) && !shape.takes(text)) {
    if (trimmed === '') return undefined
    if (/^[[{]/.test(trimmed)) return fromJson(trimmed)
    const items = trimmed.split(',').flatMap((item) => item.trim() || [])
    // In a union with a single value, only a comma makes a list.
    if (shape.isList && (trimmed.includes(',') || !shape.has('union'))) return items.map((item) => new Unquoted(item))
  }
  const schema = shape.schemas.at(-1)
  // `set APP_DEBUG=true && …` on Windows leaves a space after the value.
  return schema ? converterFor(schema)(shape.takes(text) ? text : trimmed) : text
}

function fromJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return text
  }
}
