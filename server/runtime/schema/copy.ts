import { $ZodAny, config, util, type ParsePayload } from 'zod/v4/core'
import { intersection, once, option, side, union } from './branches.ts'
import { compact, NARROW } from './footprint.ts'
import { type Frame, type Part, type Result, type Run } from './frame.ts'
import { isRecord, startsWithDigit } from './record.ts'
import { alternativesOf, definitionOf, innerOf, isZod, type Zod } from './zod.ts'
import { isBranching, isRecursive, weightOf } from './weight.ts'

// A copy of a schema that takes a `Frame` for its context. It passes and refuses the same values, with the same result.

const copies = new WeakMap<Zod, Zod>()

/** The copy is made on first use, since the schema may hold itself. */
export function partFor(schema: Zod, repeats = false): Part {
  const { isLeaf, isPlain, own } = weightOf(schema)
  let copy: Zod | undefined
  return {
    run: (payload, frame) => (copy ??= copyOf(schema))._zod.run(payload, frame),
    steps: isLeaf || isPlain ? own : 1,
    repeats,
  }
}

function copyOf(schema: Zod): Zod {
  let copy = copies.get(schema)
  const { isLeaf, isPlain, item } = weightOf(schema)
  if (!copy) copies.set(schema, (copy = isLeaf || (isPlain && item === 0) ? schema : build(schema)))
  return copy
}

function build(schema: Zod): Zod {
  const def = definitionOf(schema)
  switch (def.type) {
    case 'array':
      return rebuilt(schema, { element: new $ZodAny({ type: 'any' }) }, (parse) =>
        container(list(parse, partFor(def.element, true))),
      )
    case 'object': {
      const keys = Object.keys(def.shape)
      const { isPlain } = weightOf(schema)
      const fields = keys.map((key) => [key, isPlain ? copyOf(def.shape[key]!) : slot(def.shape[key]!)])
      const shape = { ...def.shape, ...Object.fromEntries(fields) }
      if (isPlain) return rebuilt(schema, { shape })
      const isCompact = !def.catchall && keys.length <= NARROW && !keys.some(startsWithDigit)
      const catchall = def.catchall && slot(def.catchall, true)
      return rebuilt(schema, { shape, catchall }, (parse) => container(parse, !isCompact))
    }
    case 'record':
      return rebuilt(schema, { valueType: slot(def.valueType, true) }, (parse) => container(parse, true))
    case 'tuple': {
      const items = def.items.map((item) => slot(item))
      return rebuilt(schema, { items, rest: def.rest && slot(def.rest, true) }, container)
    }
    case 'map':
      return rebuilt(schema, { keyType: slot(def.keyType, true), valueType: slot(def.valueType, true) }, container)
    case 'set':
      return rebuilt(schema, { valueType: slot(def.valueType, true) }, container)
    case 'lazy':
      return rebuilt(schema, { getter: () => copyOf(innerOf(schema)!), _cachedInner: undefined })
    case 'union': {
      if (!isBranching(def)) return rebuilt(schema, { options: def.options.map(copyOf) })
      const options = def.options.map((one) => (weightOf(one).isLeaf ? one : standIn(one, option(partFor(one).run))))
      return rebuilt(schema, { options }, (parse) => shared(def.options, union(parse, options.length)))
    }
    case 'intersection': {
      const [left, right] = [def.left, def.right].map((one, index) => standIn(one, side(partFor(one).run, index)))
      return rebuilt(schema, { left, right }, (parse) => shared([def.left, def.right], intersection(parse)))
    }
    default: {
      const parts = Object.entries(Object.getOwnPropertyDescriptors(def)).filter(([, { value }]) => isZod(value))
      return rebuilt(schema, Object.fromEntries(parts.map(([key, { value }]) => [key, copyOf(value as Zod)])))
    }
  }
}

/** Results are remembered only where two branches can go down into one value, as those of `z.json()` cannot. */
function shared(branches: readonly Zod[], run: Run): Run {
  const deep = branches.filter(isRecursive).map((one) => alternativesOf(one).map((part) => definitionOf(part).type))
  const takers = (...types: string[]): number => deep.filter((own) => own.some((type) => types.includes(type))).length
  return takers('object', 'record', 'transform') > 1 || takers('array', 'tuple', 'transform') > 1 ? once(run) : run
}

function container(parse: Run, isCompacted = false): Run {
  const finish = (result: ParsePayload, frame: Frame, given: unknown): ParsePayload => {
    frame.close()
    if (isCompacted && result.value !== given && isRecord(result.value)) result.value = compact(result.value)
    return result
  }
  return (payload, outer) => {
    const frame = outer.open(payload, 1)
    const given = payload.value
    const result = parse(payload, frame)
    return result instanceof Promise ? result.then((one) => finish(one, frame, given)) : finish(result, frame, given)
  }
}

/** zod would make a promise for every item at once. So it only copies the list, whose items are then checked in place. */
function list(copy: Run, item: Part): Run {
  return (payload, frame) => {
    const given = payload.value
    const items = (copy(payload, frame) as ParsePayload).value as unknown[]
    if (items === given) return payload
    frame.budget.step(items.length >> 2)
    let next = 0

    const place = (index: number, { value, issues }: ParsePayload): void => {
      items[index] = value
      if (issues.length > 0) payload.issues.push(...util.prefixIssues(index, issues))
    }
    const startBatch = (): Promise<unknown> | undefined => {
      let started: Promise<void>[] | undefined
      while (next < items.length && frame.hasRoom && !frame.hasEnoughErrors) {
        const index = next++
        const result = frame.visit(item, { value: items[index], issues: [] })
        if (result instanceof Promise) (started ??= []).push(result.then((settled) => place(index, settled)))
        else place(index, result)
      }
      return started && Promise.all(started)
    }
    const first = startBatch()
    return first ? drain(first, startBatch).then(() => payload) : payload
  }
}

async function drain(first: Promise<unknown>, more: () => Promise<unknown> | undefined): Promise<void> {
  for (let batch: Promise<unknown> | undefined = first; batch; batch = more()) await batch
}

function slot(schema: Zod, repeats = false): Zod {
  const part = partFor(schema, repeats)
  return standIn(schema, (payload, frame): Result => frame.visit(part, payload))
}

/** It answers all that zod asks about the schema, such as whether it is optional, and runs differently. */
function standIn(schema: Zod, run: Run): Zod {
  return Object.create(schema, { _zod: { value: Object.create(schema._zod, { run: { value: run } }) } }) as Zod
}

/** zod's own keeps an entry for every object that a recursive schema sees, and a copy of its issues at every level. */
const NO_MEMOIZER = { alloc: (_: unknown, __: unknown, empty: unknown) => empty, attach() {}, guard() {} }

function rebuilt({ _zod }: Zod, changes: object, wrap?: (parse: Run) => Run): Zod {
  // Descriptors are copied because a default value is a getter, which must run for each request.
  const fields = { ...Object.getOwnPropertyDescriptors(_zod.def), ...Object.getOwnPropertyDescriptors(changes) }
  const settings = config() as Record<string, unknown>
  const { memoizer, postProcessor } = settings
  // With `zod/compile`, the post-processor would compile the stand-ins away.
  Object.assign(settings, { memoizer: NO_MEMOIZER, postProcessor: undefined })
  try {
    const copy = new _zod.constr(Object.defineProperties({}, fields) as typeof _zod.def)
    const { parse, run } = copy._zod
    // A schema's own checks are in `run`, which calls `parse`, or else is `parse`.
    if (wrap) copy._zod.parse = wrap(parse) as typeof parse
    if (run === parse) copy._zod.run = copy._zod.parse
    return copy
  } finally {
    Object.assign(settings, { memoizer, postProcessor })
  }
}
