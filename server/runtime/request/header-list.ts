import { isUtf8 } from 'node:buffer'

/** Names and values in turn, as `writeHead` takes them. Names are in lower case and may repeat. */
export type Pairs = string[]

const NAME = /^[!#$%&'*+.^_`|~\w-]+$/
const VALUE = /^[\t -~\x80-\xff]*$/
/** `trim` would also take the byte A0, with which many a letter of UTF-8 ends. */
const OUTER_SPACE = /^[\t\n\r ]+|(?<![\t\n\r ])[\t\n\r ]+$/g

/** Names that have passed the check. An app uses few, but they may come from a client, so the cache is bounded. */
const names = new Map<string, string>()

export function headerName(name: string): string {
  let lower = names.get(name)
  if (lower === undefined) {
    if (!NAME.test(name)) throw new TypeError(`${JSON.stringify(name)} is not a valid header name`)
    lower = String(name).toLowerCase()
    if (names.size < 500) names.set(name, lower)
  }
  return lower
}

function headerValue(name: string, value: unknown): string {
  if (typeof value === 'string' && isPlain(value)) return value
  const trimmed = String(value).replace(OUTER_SPACE, '')
  const text = name.toLowerCase() === 'location' ? toAscii(trimmed) : trimmed
  if (VALUE.test(text)) return text
  throw new TypeError(`The value of the header "${name}" has a character that a header cannot hold. Percent-encode it.`)
}

/** A URL with its other letters percent-encoded as UTF-8. Another server's header may hold those bytes already. */
function toAscii(url: string): string {
  return url.replace(/[\x80-\uffff]+/g, (letters) => {
    const isBytes = !/[\u0100-\uffff]/.test(letters) && isUtf8(Buffer.from(letters, 'latin1'))
    return Buffer.from(letters, isBytes ? 'latin1' : 'utf8')
      .toString('hex')
      .toUpperCase()
      .replace(/../g, '%$&')
  })
}

/** Printable ASCII with no space at either end, as nearly every value is. */
function isPlain(text: string): boolean {
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i)
    if (code > 126 || code < (i === 0 || i === text.length - 1 ? 33 : 32)) return false
  }
  return true
}

/** Whether a header from one source is kept beside the same header from another, and does not replace it. */
export function addsUp(name: string): boolean {
  return name === 'set-cookie' || name === 'vary'
}

export function indexOfName(pairs: Pairs, name: string, from = 0): number {
  for (let i = from; i < pairs.length; i += 2) if (pairs[i] === name) return i
  return -1
}

export function indexOfPair(pairs: Pairs, name: string, value: string): number {
  for (let i = 0; i < pairs.length; i += 2) if (pairs[i] === name && pairs[i + 1] === value) return i
  return -1
}

export function removeName(pairs: Pairs, name: string, from = 0): void {
  for (let i = indexOfName(pairs, name, from); i !== -1; i = indexOfName(pairs, name, i)) pairs.splice(i, 2)
}

/** A checked copy of headers in any of their forms. */
export function toPairs(init: HeadersInit): Pairs {
  if (init instanceof HeaderList) return init.pairs.slice()
  const pairs: Pairs = []
  for (const [name, value] of Symbol.iterator in init ? (init as Iterable<[string, string]>) : Object.entries(init)) {
    for (const one of [value].flat()) if (one !== undefined) pairs.push(headerName(name), headerValue(name, one))
  }
  return pairs
}

/** `Headers` over a plain array. Making and filling Node's own class costs about a tenth of a request. */
export class HeaderList {
  readonly pairs: Pairs

  constructor(pairs: Pairs) {
    this.pairs = pairs
  }

  get(name: string): string | null {
    const values = this.#all(headerName(name))
    return values.length === 0 ? null : values.join(', ')
  }

  getSetCookie(): string[] {
    return this.#all('set-cookie')
  }

  has(name: string): boolean {
    return indexOfName(this.pairs, headerName(name)) !== -1
  }

  set(name: string, value: string): void {
    const key = headerName(name)
    const text = headerValue(key, value)
    const at = indexOfName(this.pairs, key)
    if (at === -1) return void this.pairs.push(key, text)
    this.pairs[at + 1] = text
    removeName(this.pairs, key, at + 2)
  }

  append(name: string, value: string): void {
    this.pairs.push(headerName(name), headerValue(name, value))
  }

  delete(name: string): void {
    removeName(this.pairs, headerName(name))
  }

  entries(): IterableIterator<[string, string]> {
    const sorted = [...new Set(this.pairs.filter((_, index) => index % 2 === 0))].sort()
    const valuesOf = (name: string): string[] => (name === 'set-cookie' ? this.#all(name) : [this.get(name)!])
    return sorted.flatMap((name) => valuesOf(name).map((value): [string, string] => [name, value])).values()
  }

  keys(): IterableIterator<string> {
    return Array.from(this.entries(), ([name]) => name).values()
  }

  values(): IterableIterator<string> {
    return Array.from(this.entries(), ([, value]) => value).values()
  }

  forEach(visit: (value: string, name: string, headers: HeaderList) => void, self?: unknown): void {
    for (const [name, value] of this.entries()) visit.call(self, value, name, this)
  }

  [Symbol.iterator](): IterableIterator<[string, string]> {
    return this.entries()
  }

  #all(name: string): string[] {
    const values: string[] = []
    for (let i = 0; i < this.pairs.length; i += 2) if (this.pairs[i] === name) values.push(this.pairs[i + 1]!)
    return values
  }
}

Object.setPrototypeOf(HeaderList.prototype, Headers.prototype)
Object.defineProperty(HeaderList.prototype, Symbol.for('nodejs.util.inspect.custom'), {
  value(this: HeaderList): Headers {
    return new Headers([...this])
  },
})

/** Headers that read and write the given array. */
export function headersOver(pairs: Pairs): Headers {
  return new HeaderList(pairs) as unknown as Headers
}
