import type { AppCore } from '../../request/app-core.ts'
import type { Kept, Run } from './run.ts'

/** For all of an app's caches together. */
const CAPACITY = 32 * 2 ** 20
export const LARGEST_BODY: number = CAPACITY / 8
/** About what an item's objects take beside its text and bytes. */
const OVERHEAD = 1024

export interface Entry extends Kept {
  /** By `performance.now()`. */
  freshUntil: number
  staleUntil: number
}

/** Under a URL's key are the names of the headers that its answers vary by. Under an answer's key is its entry. */
type Item = { size: number; names?: readonly string[]; entry?: Entry }

const stores = new WeakMap<AppCore, Store>()

/** An app's kept answers. When it is full, those that were used longest ago go. */
export class Store {
  /** The runs that others may wait for, by the key of the answer that they are expected to give. */
  readonly running: Map<string, Run> = new Map()
  readonly #source: object
  readonly #items = new Map<string, Item>()
  #size = 0

  /** In dev, each save gives the app a new source, and so an empty store. */
  static of(core: AppCore): Store {
    const known = stores.get(core)
    if (known && known.#source === core.source) return known
    const store = new Store(core.source)
    stores.set(core, store)
    return store
  }

  private constructor(source: object) {
    this.#source = source
  }

  namesAt(url: string): readonly string[] {
    return this.#use(url)?.names ?? []
  }

  entryAt(key: string): Entry | undefined {
    return this.#use(key)?.entry
  }

  setNames(url: string, names: readonly string[]): void {
    this.#set(url, { names, size: sizeOf([url, ...names]) })
  }

  setEntry(key: string, entry: Entry): void {
    this.#set(key, { entry, size: entry.body.length + sizeOf([key, ...entry.own, ...entry.staged.flat()]) })
  }

  delete(key: string): void {
    this.#size -= this.#items.get(key)?.size ?? 0
    this.#items.delete(key)
  }

  #use(key: string): Item | undefined {
    const item = this.#items.get(key)
    if (item && this.#items.delete(key)) this.#items.set(key, item)
    return item
  }

  #set(key: string, item: Item): void {
    this.delete(key)
    this.#items.set(key, item)
    this.#size += item.size
    if (this.#size <= CAPACITY) return
    // A Map is slow to find its first key after many have been deleted, so room is made for many at once.
    for (const oldest of this.#items.keys()) {
      if (this.#size <= CAPACITY * 0.9) break
      this.delete(oldest)
    }
  }
}

function sizeOf(texts: string[]): number {
  return texts.reduce((sum, text) => sum + 2 * text.length + 32, OVERHEAD)
}
