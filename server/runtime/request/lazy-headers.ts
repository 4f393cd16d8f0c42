import type { Exchange } from './exchange.ts'
import { headerName } from './header-list.ts'

/**
 * Whether a header is about a connection that the server has dealt with, and not about the request. `fetch` refuses a
 * request that has one.
 */
export function isSpent(name: string, header: (name: string) => string | null | undefined): boolean {
  if (name === 'expect' || name === 'transfer-encoding' || name === 'keep-alive') return true
  if (name !== 'connection' && name !== 'upgrade' && name !== 'http2-settings') return false
  return !/websocket/i.test(header('upgrade') ?? '') && !/^(?:close|keep-alive)$/i.test(header(name) ?? '')
}

/** A request's `Headers`. It looks single ones up in the exchange, and makes native ones for anything else. */
export class LazyHeaders {
  readonly #exchange: Exchange
  #native: Headers | undefined

  constructor(exchange: Exchange) {
    this.#exchange = exchange
  }

  get native(): Headers {
    return (this.#native ??= new Headers([...this.#exchange.headers()].filter(([name]) => !this.#isSpent(name))))
  }

  get(given: string): string | null {
    if (this.#native) return this.#native.get(given)
    const name = headerName(given)
    const value = this.#exchange.header(name)
    return value === undefined || this.#isSpent(name) ? null : value
  }

  has(name: string): boolean {
    return this.get(name) !== null
  }

  #isSpent(name: string): boolean {
    return isSpent(name, (other) => this.#exchange.header(other))
  }
}

Object.setPrototypeOf(LazyHeaders.prototype, Headers.prototype)
// Bun has more methods than the standard, such as toJSON.
for (const key of Reflect.ownKeys(Headers.prototype)) {
  const { value } = Object.getOwnPropertyDescriptor(Headers.prototype, key)!
  if (typeof value !== 'function' || Object.hasOwn(LazyHeaders.prototype, key)) continue
  Object.defineProperty(LazyHeaders.prototype, key, {
    writable: true,
    value(this: LazyHeaders, ...args: unknown[]): unknown {
      return Reflect.apply(value as CallableFunction, this.native, args)
    },
  })
}
