import { performance } from 'node:perf_hooks'

/** A module that has left the process idle for this long is waiting for something, at its top level. */
const IDLE_MS = 300
/** For a process that is never idle. */
const LONGEST_MS = 5000
const CHECK_MS = 50

/**
 * Makes imports run one after another. Node fails a `require()` of an ES module that an `import()` elsewhere has half
 * loaded, and keeps that failure for good. A module that waits gives up its turn, and goes on beside the others.
 */
export function inTurns<T>(load: (file: string) => Promise<T>): (file: string) => Promise<T> {
  const begun = new Map<string, Promise<T>>()
  let free: Promise<void> = Promise.resolve()
  return (file) => {
    const known = begun.get(file)
    if (known) return known
    const loading = free.then(() => load(file))
    free = free.then(() => endOfTurn(loading))
    begun.set(file, loading)
    loading.catch(() => begun.delete(file))
    return loading
  }
}

/** Resolves when `loading` has settled, or has had its turn. */
export function endOfTurn(loading: Promise<unknown>): Promise<void> {
  // A runtime that does not measure this gives 0, so all time counts as idle.
  const busy = (): number => performance.eventLoopUtilization().active
  const [start, busyAtStart] = [performance.now(), busy()]
  return new Promise((resolve) => {
    const end = (): void => resolve(clearInterval(timer))
    const timer = setInterval(() => {
      const passed = performance.now() - start
      if (passed - (busy() - busyAtStart) > IDLE_MS || passed > LONGEST_MS) end()
    }, CHECK_MS)
    loading.then(end, end)
  })
}
