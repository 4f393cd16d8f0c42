import { toJson } from './json.ts'

/** A value that a page is sent without, and gets later. `defer()` makes one. */
export class Deferred<Value = unknown> {
  readonly promise: Promise<Value>
  /** Keeps a plain object with the same fields from passing as one. */
  declare protected readonly brand: never

  constructor(promise: PromiseLike<Value>) {
    this.promise = Promise.resolve(promise)
    // It may fail before anything waits for it, or belong to data that is never sent.
    this.promise.catch(() => {})
  }

  /** A page takes its deferred values out before it makes JSON, so any that gets here is misplaced. */
  toJSON(key?: string): Value {
    throw new MisplacedDefer(
      `defer()${key ? ` at "${key}"` : ''} cannot be sent. It may only be a top-level value of what a page's or a layout's GET returns, ` +
        'as in { comments: defer(promise) }. Move it there, or await the promise.',
    )
  }
}

class MisplacedDefer extends Error {}

/** An app that defers nothing does not search its data. */
let isUsed = false

/** Lets a page be shown before this value is ready. The component gets a promise, for `use()` under `<Suspense>`. */
export function defer<Value>(promise: PromiseLike<Value>): Deferred<Value> {
  if (typeof promise === 'function') throw new TypeError('defer() takes a promise. Call the function: defer(load()).')
  isUsed = true
  return new Deferred(promise)
}

/** The top-level values of some data that are deferred, by key. Undefined where none is. */
export function deferredIn(data: unknown): Map<string, Deferred> | undefined {
  if (!isUsed || typeof data !== 'object' || data === null || Array.isArray(data)) return undefined
  let found: Map<string, Deferred> | undefined
  for (const key of Object.keys(data)) {
    const value = (data as Record<string, unknown>)[key]
    if (value instanceof Deferred) (found ??= new Map()).set(key, value)
  }
  // A `toJSON` decides which of an object's fields leave.
  return found && !('toJSON' in data) ? found : undefined
}

/** The error for a `defer()` somewhere inside a value, if it has one. This is slow, and for explaining a failure. */
export function misplacedIn(value: unknown): Error | undefined {
  try {
    if (isUsed) toJson(value)
  } catch (error) {
    if (error instanceof MisplacedDefer) return error
  }
  return undefined
}

/** The data with each value in its place. It rejects with the first that fails. */
export async function awaitDeferred(data: unknown, deferred: Map<string, Deferred>): Promise<object> {
  const entries = await Promise.all([...deferred].map(async ([key, { promise }]) => [key, await promise] as const))
  return { ...(data as object), ...Object.fromEntries(entries) }
}
