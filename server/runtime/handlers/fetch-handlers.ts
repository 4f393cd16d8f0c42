import type { Handler } from '../request/chain.ts'
import { copyRequest } from '../request/copy.ts'
import { depthOf } from '../request/target.ts'

type Fetch = (request: Request) => unknown

function fetchOf(value: unknown): Fetch | undefined {
  const app = value as { fetch?: Fetch } | undefined
  return typeof app?.fetch === 'function' ? (request) => app.fetch!(request) : undefined
}

/** A handler for an object with `fetch`, which sees the whole URL. */
export function fetchHandler(value: unknown): Handler | undefined {
  const fetch = fetchOf(value)
  return fetch && ((event) => fetch(copyRequest(event.req, { signal: event.signal })))
}

/** A handler that hands a request to another app, without the base and the next `depth` segments of its path. */
export function mountHandler(value: unknown, depth: number): Handler | undefined {
  const fetch = fetchOf(value) ?? (typeof value === 'function' ? (value as Fetch) : undefined)
  if (!fetch) return undefined

  return (event) => {
    const { origin, pathname, search } = new URL(event.req.url)
    const segments = pathname.split('/')
    const end = depthOf(event.core.source.base) + depth + 1
    const url = `${origin}/${segments.slice(end).join('/')}${search}`
    const request = copyRequest(event.req, { url, signal: event.signal })
    request.headers.set('x-forwarded-prefix', segments.slice(0, end).join('/'))
    return fetch(request)
  }
}
