import { startsWithDigit } from './record.ts'
import { definitionOf, isAppCode, partsOf, type Definition, type Zod } from './zod.ts'

/** How much work a schema can make of a value. All is infinite for a schema that holds itself. */
export interface Weight {
  /** The checks that one value goes through, without those of a list's items. */
  own: number
  /** The most checks that one more item, anywhere in the value, can add. Zero where the schema has no list. */
  item: number
  /** Whether it looks inside no object and no list. */
  isLeaf: boolean
  /** Whether it is small and synchronous, and gives no more than it is given. Only its lists need watching. */
  isPlain: boolean
}

const ENDLESS: Weight = { own: Infinity, item: Infinity, isLeaf: false, isPlain: false }
/** Where a walk stops, since a schema may make new schemas without end. */
const MAX_NESTING = 300
/** A function of the app's may make a promise, which takes the memory of several issues. */
const APP_CODE = 4
const CONTAINERS = new Set(['object', 'array', 'tuple', 'record', 'map', 'set', 'intersection'])
const ADDING = new Set(['default', 'prefault', 'catch', 'record', 'map', 'set', 'intersection'])
const MAX_PLAIN = 64
const weights = new WeakMap<Zod, Weight>()

export function weightOf(schema: Zod): Weight {
  return weights.get(schema) ?? weigh(schema, new Set())
}

export function isRecursive(schema: Zod): boolean {
  return weightOf(schema) === ENDLESS
}

/** Whether each of the parts may get the same value, as the options of a plain union do. */
export function isBranching(def: Definition): boolean {
  if (def.type !== 'union') return def.type === 'intersection'
  return !('discriminator' in def) || Reflect.get(def, 'unionFallback') === true
}

function weigh(schema: Zod, above: Set<Zod>): Weight {
  if (above.has(schema) || above.size > MAX_NESTING) return ENDLESS
  let weight = weights.get(schema)
  if (weight) return weight
  above.add(schema)
  weights.set(schema, (weight = add(schema, above)))
  above.delete(schema)
  return weight
}

function add(schema: Zod, above: Set<Zod>): Weight {
  const def = definitionOf(schema)
  const repeated = repeatedPartOf(def)
  const total = { own: 0, item: 0, isLeaf: !CONTAINERS.has(def.type), isPlain: isPlain(def) }
  for (const part of partsOf(schema)) {
    const weight = weigh(part, above)
    if (weight === ENDLESS) return ENDLESS
    total.isLeaf &&= weight.isLeaf
    total.isPlain &&= weight.isPlain
    total.item = isBranching(def) ? total.item + weight.item : Math.max(total.item, weight.item)
    total.own = def.type === 'union' && !isBranching(def) ? Math.max(total.own, weight.own) : total.own + weight.own
    if (part === repeated) total.item = Math.max(total.item, weight.own)
  }
  // A record of known keys checks each of them, sent or not.
  if (def.type === 'record') total.own *= def.keyType._zod.values?.size ?? 1
  total.own = Math.max(total.own, def.type === 'custom' || def.type === 'transform' ? APP_CODE : 1)
  total.isPlain &&= total.own <= MAX_PLAIN
  return total
}

function isPlain(def: Definition): boolean {
  if (isAppCode(def) || Reflect.get(def, 'coerce')) return false
  if (def.type === 'object') return !repeatedPartOf(def) && !Object.keys(def.shape).some(startsWithDigit)
  return !ADDING.has(def.type)
}

/** The part that a schema runs as often as the value asks. */
function repeatedPartOf(def: Definition): Zod | null | undefined {
  if (def.type === 'array') return def.element
  if (def.type === 'tuple') return def.rest
  if (def.type === 'object') return def.catchall && definitionOf(def.catchall).type !== 'never' ? def.catchall : null
  return 'valueType' in def ? def.valueType : null
}
