import { Budget, type Owner } from './budget.ts'
import { checkerFor, type Checked } from './check.ts'
import { partFor } from './copy.ts'
import { after, Frame, type Part } from './frame.ts'
import type { Schema } from './schema.ts'
import { standardCheckerFor, standardFilterFor } from './standard-check.ts'
import { isSelfContained, isZod, type Zod } from './zod.ts'
import { weightOf } from './weight.ts'

/** `size` is the length in bytes of what the value was read from. */
export type BoundedCheck = (value: unknown, size: number, owner: Owner) => Checked | Promise<Checked>

/** Input below this many bytes cannot hold enough items to matter, unless each item takes very many checks. */
const SMALL_INPUT = 8192
/** The most checks that zod is left alone with, times the three bytes of `{},`. */
const SMALL_WORK = 240_000

/**
 * Checks input in bounded time and memory. zod alone keeps an issue for each of a million wrong items, starts all of
 * their async checks at once, and fills in any number of defaults. `what` names the input, such as "the body".
 * Without it the value is the app's own, which is spared the first two and never refused for its size.
 * Another library's schema is run as it is.
 */
export function boundedCheckerFor(schema: Schema, what?: string): BoundedCheck {
  if (!isZod(schema)) return what ? standardCheckerFor(schema) : standardFilterFor(schema)
  const check = checkerFor(schema)
  let small: number | undefined
  let root: Part | undefined
  return (value, size, owner) => {
    if (size < (small ??= smallSizeFor(schema)) || (size === 0 && !what)) return check(value)
    const budget = new Budget(what ?? '', what ? size : Infinity, owner)
    const frame = new Frame({ async: !isSelfContained(schema), budget, account: { bytes: 0 }, known: new Map() }, [])
    return after(frame.visit((root ??= partFor(schema)), { value, issues: [] }), (result) => {
      if (budget.ending) throw budget.ending.thrown
      return result
    })
  }
}

/** Any size for a schema without lists, and none for one that holds itself: there a few hundred bytes are enough. */
function smallSizeFor(schema: Zod): number {
  const { item } = weightOf(schema)
  return item === 0 ? Infinity : Math.min(SMALL_INPUT, SMALL_WORK / item)
}
