import { createHash } from 'node:crypto'
import type { Handler } from '../../request/chain.ts'
import type { RequestEvent } from '../../request/event.ts'
import { toJson } from '../../request/json.ts'
import { isPersonal } from './rules.ts'

/** In a list of header names: all of them. No header has such a name. */
export const EVERY_HEADER = ':every'

/** The engine hashes a long string by its length alone, so a client could make all keys collide. */
const LONGEST_KEY = 1024

const ids = new WeakMap<object, number>()
let lastId = 0

/** Whether what `key()` gave says whose answer it is. */
export function isKey(own: unknown): boolean {
  return typeof own === 'string' ? own !== '' : Number.isFinite(own)
}

/** Names all that an answer depends on but request headers. `own` is what `key()` gave. Undefined to pass the cache by. */
export function urlKey(event: RequestEvent, policy: object, handler: Handler, own: unknown): string | undefined {
  const isNamed = isKey(own)
  const isNone = own === undefined || own === null || own === false || own === ''
  if (!isNamed && (!isNone || isPersonal(event))) return undefined
  const { exchange, route, usedUrl, params } = event
  // A middleware may have changed the URL or the params, and a handler may read either version.
  const changed = usedUrl && usedUrl.href !== exchange.url ? usedUrl.href : 0
  return toJson([idOf(policy), idOf(handler), route?.file, exchange.url, changed, params, isNamed ? own : null])
}

/** Names one answer: that of a URL, for the values that a request has under these names. */
export function answerKey(url: string, names: readonly string[], headers: Headers | Map<string, string>): string {
  const values = names.map((name) => [name, name === EVERY_HEADER ? [...headers] : (headers.get(name) ?? null)])
  return shortened(url + JSON.stringify(values))
}

export function shortened(key: string): string {
  return key.length > LONGEST_KEY ? createHash('sha256').update(key).digest('base64') : key
}

function idOf(thing: object): number {
  if (!ids.has(thing)) ids.set(thing, ++lastId)
  return ids.get(thing)!
}
