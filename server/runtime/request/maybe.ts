import { isThenable } from './kinds.ts'

/** A value, or a promise of it where something had to be waited for. Synchronous code makes no promise. */
export type Maybe<T> = T | Promise<T>

export function after<T, U>(value: Maybe<T>, next: (value: T) => Maybe<U>): Maybe<U> {
  return value instanceof Promise ? value.then(next) : next(value)
}

/** `try` and `catch`, for work that may give a promise. */
export function attempt<T>(work: () => Maybe<T>, failed: (thrown: unknown) => Maybe<T>): Maybe<T> {
  try {
    const result = work()
    return result instanceof Promise ? result.catch(failed) : result
  } catch (thrown) {
    return failed(thrown)
  }
}

/** Loads on first use, and gives the value itself once it is there. */
export function once<T>(load: () => Promise<T>): () => Maybe<T> {
  let result: Maybe<T> | undefined
  return () => (result ??= load().then((value) => (result = value)))
}

/** A thenable of the app's as a real promise. */
export function settle(value: unknown): Maybe<unknown> {
  return isThenable(value) ? Promise.resolve(value) : value
}
