import { routineError } from '../errors/app-error.ts'

const MAX_KEYS = 32
/** A bracket closes only where the next key starts or the name ends, so that a key may hold brackets itself. */
const NEXT_KEY = /\.([^.[]+)|\[(.*?)\](?=[.[]|$)/sy
const NESTS = /[.[]/

export function isNested(name: string): boolean {
  return NESTS.test(name)
}

/** The first key of a name. `declared` has the fields whose own names look nested, longest first. */
export function headOf(name: string, declared: readonly string[]): string {
  const own = declared.find((key) => name.startsWith(key) && (name === key || isNested(name[key.length]!)))
  return own ?? name.split(NESTS, 1)[0]!
}

export function oddKeysOf(keys: Iterable<string>): string[] {
  return [...keys].filter(isNested).sort((one, other) => other.length - one.length)
}

/** `items[0].qty` as items, 0 and qty. Undefined for a name such as `a[b`, which is no path. */
export function pathOf(name: string, head: string): string[] | undefined {
  const path = [head]
  NEXT_KEY.lastIndex = head.length
  while (NEXT_KEY.lastIndex < name.length) {
    const match = NEXT_KEY.exec(name)
    if (!match) return undefined
    if (path.push(match[1] ?? match[2]!) > MAX_KEYS) {
      const message = `The name ${JSON.stringify(`${name.slice(0, 60)}…`)} is nested deeper than ${MAX_KEYS} levels`
      throw routineError(400, 'BAD_REQUEST', message)
    }
  }
  return path
}
