import { fileURLToPath } from 'node:url'
import { normalizePath } from 'vite'

/** The folder of the framework's own code, with a final slash. */
export const OWN: string = normalizePath(fileURLToPath(new URL('..', import.meta.url))).replace(/\/?$/, '/')

export function withoutQuery(id: string): string {
  return id.replace(/\?.*$/, '')
}

/** Modules that have no file. Each id holds a value, spelled so that no other plugin takes it for a file. */
export class VirtualIds<Value> {
  readonly filter: { id: RegExp }
  readonly #prefix: string
  readonly #extension: string

  // vite-node crashes on a virtual id that does not end in `.ts`.
  constructor(kind: string, extension = 'ts') {
    this.#prefix = `virtual:espalier/${kind}/`
    this.#extension = extension
    this.filter = { id: new RegExp(this.#prefix) }
  }

  idOf(value: Value): string {
    return `\0${this.#prefix}${Buffer.from(JSON.stringify(value)).toString('hex')}.${this.#extension}`
  }

  /** Undefined for an id of another kind. */
  read(id: string): Value | undefined {
    const hex = id.split(this.#prefix)[1]?.split('.')[0]
    return hex ? (JSON.parse(Buffer.from(hex, 'hex').toString()) as Value) : undefined
  }
}
