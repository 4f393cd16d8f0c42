import { unique } from '../schema/json-schema.ts'
import type { Endpoint } from './endpoints.ts'

/** An id that the app gave is never taken by a number after a repeat, nor by one that is generated. */
export function operationIdsOf(endpoints: Endpoint[]): Map<Endpoint, string> {
  const ids = new Map<Endpoint, string>()
  const taken = new Set<string>()
  const give = (endpoint: Endpoint, wanted: string): void => {
    if (ids.has(endpoint)) return
    ids.set(endpoint, unique(wanted, taken))
    taken.add(ids.get(endpoint)!)
  }

  const named = endpoints.flatMap((one) => (one.spec.operationId ? [[one, one.spec.operationId] as const] : []))
  for (const [endpoint, id] of named) if (!taken.has(id)) give(endpoint, id)
  for (const [endpoint, id] of named) give(endpoint, id)
  for (const endpoint of endpoints) give(endpoint, idOf(endpoint))
  return ids
}

/** `GET /users/[id]` is `getUsersById`. */
function idOf({ method, entry }: Endpoint): string {
  const phrases = entry.segments.map((segment, index) => {
    if (typeof segment === 'string') return segment || (index === 0 ? 'index' : 'slash')
    return 'rest' in segment
      ? `by ${segment.rest}`
      : `${segment.prefix ?? ''} by ${segment.param} ${segment.suffix ?? ''}`
  })
  const words = phrases.join(' ').match(/[\p{L}\p{N}]+/gu) ?? []
  return method.toLowerCase() + words.map((word) => word.replace(/^./u, (letter) => letter.toUpperCase())).join('')
}
