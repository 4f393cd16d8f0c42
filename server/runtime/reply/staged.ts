import { HeaderList, headersOver, toPairs, type Pairs } from './header-list.ts'

// h3's cache helpers read what is staged through these registered symbols, so it is kept where they look.
export const STAGED: unique symbol = Symbol.for('h3.internal.event.res')
const HEADERS: unique symbol = Symbol.for('h3.internal.event.res.headers')

/** `event.res`: the status and headers that code has set aside for the answer. */
export class Staged {
  [key: symbol]: Headers | undefined
  status: number | undefined = undefined
  statusText: string | undefined = undefined
  #errorHeaders: Headers | undefined

  get headers(): Headers {
    return (this[HEADERS] ??= headersOver([]))
  }

  /** h3's helpers put here what an error must carry. */
  get errHeaders(): Headers {
    return (this.#errorHeaders ??= headersOver([]))
  }

  get pairs(): Pairs | undefined {
    const headers = this[HEADERS]
    return headers instanceof HeaderList ? headers.pairs : headers && toPairs(headers)
  }

  adoptErrorHeaders(): void {
    for (const [name, value] of this.#errorHeaders ?? []) {
      if (name === 'set-cookie' ? !this.headers.getSetCookie().includes(value) : !this.headers.has(name))
        this.headers.append(name, value)
    }
  }
}
