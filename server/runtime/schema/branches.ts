import { config, util, type ParsePayload } from 'zod/v4/core'
import { unmergeable } from './check.ts'
import { compact } from './footprint.ts'
import { after, ISSUE_BYTES, type Frame, type Result, type Run } from './frame.ts'

// Unions and intersections, which run several schemas on one value.

const MEMO_BYTES = 100
const CONFLICT = Symbol('conflict')

/** One option of a union. What it built is given back if it fails. */
export function option(run: Run): Run {
  return (payload, union) => {
    const frame = union.open(payload)
    const account = (frame.account = { bytes: 0 })
    return after(run(payload, frame), (result) => {
      if (result.issues.length === 0) union.account.bytes += account.bytes
      else {
        union.budget.take(-account.bytes)
        union.hold(result.issues.length)
      }
      return result
    })
  }
}

export function union(parse: Run, options: number): Run {
  return (payload, outer) => {
    const frame = outer.open(payload)
    frame.budget.step(options)
    return after(parse(payload, frame), (result) => {
      frame.close()
      const issue = result.issues.at(-1)
      // It holds the issues of every option, and of every union in those. Only its message is ever shown.
      if (issue?.code === 'invalid_union' && issue.errors.length > 0) {
        frame.budget.step(4 * issue.errors.reduce((sum, errors) => sum + errors.length, 1))
        Object.assign(issue, { message: util.finalizeIssue(issue, undefined, config()).message, errors: [] })
      }
      return result
    })
  }
}

/** One side of an intersection. Its value is kept from zod, whose merging takes time by the square of the keys. */
export function side(run: Run, index: number): Run {
  return (payload, frame) =>
    after(run(payload, frame), ({ value, issues }) => {
      frame.sides![index] = value
      frame.hold(issues.length)
      return { value: undefined, issues }
    })
}

export function intersection(parse: Run): Run {
  return (payload, outer) => {
    const frame = outer.open(payload)
    const sides: unknown[] = (frame.sides = [])
    const given = payload.value
    return after(parse(payload, frame), (result) => {
      frame.close()
      const merged = merge(sides[0], sides[1], frame)
      result.value = merged === CONFLICT ? given : merged
      if (merged === CONFLICT && !util.aborted(result)) result.issues.push(unmergeable())
      return result
    })
  }
}

function merge(left: unknown, right: unknown, frame: Frame): unknown {
  if (left === right || (left instanceof Date && right instanceof Date && +left === +right)) return left
  const isList = Array.isArray(left) && Array.isArray(right) && left.length === right.length
  if (frame.budget.ending || !(isList || (util.isPlainObject(left) && util.isPlainObject(right)))) return CONFLICT
  const [one, other] = [left, right] as [Record<string, unknown>, Record<string, unknown>]
  const merged = (isList ? [...left] : { ...one, ...other }) as Record<string, unknown>
  for (const key of isList ? left.keys() : Object.keys(one)) {
    frame.budget.step(2)
    if (!Object.hasOwn(other, key)) continue
    if ((merged[key] = merge(one[key], other[key], frame)) === CONFLICT) return CONFLICT
  }
  const value = isList ? merged : compact(merged)
  frame.keep(value)
  return value
}

/** Where two branches lead back to the same schema, the work would double with each level of the value. */
export function once(run: Run): Run {
  return (payload, outer) => {
    const { value } = payload
    if (typeof value !== 'object' || value === null || payload.issues.length > 0) return run(payload, outer)
    let known = outer.known.get(run)
    if (!known) outer.known.set(run, (known = new Map()))
    let result: Result | undefined = known.get(value)
    if (!result) {
      const frame = outer.open(payload)
      // The result outlives the option that first asked for it, so its memory is never given back.
      frame.account = { bytes: 0 }
      result = after(run(payload, frame), (settled) => {
        frame.budget.take(MEMO_BYTES)
        for (const { path } of settled.issues) frame.budget.take(ISSUE_BYTES + 8 * (path?.length ?? 0))
        return settled
      })
      known.set(value, result)
    }
    return after(result, copyOf)
  }
}

/** Whoever gets an issue writes to its path. */
function copyOf(result: ParsePayload): ParsePayload {
  return { ...result, issues: result.issues.map((issue) => ({ ...issue, path: issue.path?.slice() })) }
}
