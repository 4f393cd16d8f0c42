import { AsyncLocalStorage } from 'node:async_hooks'
import type { RequestEvent } from '../../request/event.ts'
import { STAGED_HEADERS } from '../../request/h3-private.ts'
import { HeaderList } from '../../request/header-list.ts'

/** One call on `event.res.headers`. */
export type Change = [how: 'set' | 'append' | 'delete', name: string, value: string]

/** A middleware that does not wait for `next()` runs beside the handler, so only the context tells who stages a header. */
const writer = new AsyncLocalStorage<Change[]>()
let watching = 0

class WatchedHeaders extends HeaderList {
  readonly changes: Change[] = []

  override set(name: string, value: string): void {
    super.set(name, value)
    this.#note('set', name, value)
  }

  override append(name: string, value: string): void {
    super.append(name, value)
    this.#note('append', name, value)
  }

  override delete(name: string): void {
    super.delete(name)
    this.#note('delete', name, '')
  }

  #note(how: Change[0], name: string, value: unknown): void {
    if (writer.getStore() === this.changes) this.changes.push([how, name.toLowerCase(), String(value)])
  }
}

/** Runs `work`, and gives `done` its result with the headers that it staged. A promise of `work` must never reject. */
export function watchStaging<Value>(
  { res }: RequestEvent,
  work: () => Value | Promise<Value>,
  done: (value: Value, changes: Change[]) => void,
): Value | Promise<Value> {
  const headers = new WatchedHeaders(res.pairs ?? [])
  res[STAGED_HEADERS] = headers as unknown as Headers
  const finish = (value: Value): Value => {
    // Before Node 24, every promise of the process is dearer while a storage is on.
    if (--watching === 0) writer.disable()
    done(value, headers.changes.splice(0))
    return value
  }
  watching++
  const result = writer.run(headers.changes, work)
  return result instanceof Promise ? result.then(finish) : finish(result)
}
