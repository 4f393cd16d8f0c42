import { STAGED_HEADERS } from './h3-private.ts'
import { HeaderList, headersOver, indexOfName, toPairs, type Pairs } from './header-list.ts'

/** `event.res`: the status and headers that code has set aside for the answer. */
export class Staged {
  [key: symbol]: Headers | undefined
  /** How often a status has been set, so that a middleware is not taken to have set an earlier one's. */
  statusWrites = 0
  statusText: string | undefined = undefined
  #errorHeaders: Headers | undefined
  #status: number | undefined

  get status(): number | undefined {
    return this.#status
  }

  set status(status: number | undefined) {
    this.#status = status
    this.statusWrites++
  }

  get headers(): Headers {
    return (this[STAGED_HEADERS] ??= headersOver([]))
  }

  /** h3's helpers put here what an error must carry. */
  get errHeaders(): Headers {
    return (this.#errorHeaders ??= headersOver([]))
  }

  get pairs(): Pairs | undefined {
    const headers = this[STAGED_HEADERS]
    return headers instanceof HeaderList ? headers.pairs : headers && toPairs(headers)
  }

  /** Removes the staged type and gives it: it is for one body, and not for another that a middleware puts in its place. */
  takeType(): string | undefined {
    const { pairs } = this
    const at = pairs ? indexOfName(pairs, 'content-type') : -1
    if (at === -1) return undefined
    const type = pairs![at + 1]
    this.headers.delete('content-type')
    return type
  }

  adoptErrorHeaders(): void {
    for (const [name, value] of this.#errorHeaders ?? []) {
      if (name === 'set-cookie' ? !this.headers.getSetCookie().includes(value) : !this.headers.has(name))
        this.headers.append(name, value)
    }
  }
}
