import type { ServerRequest } from 'srvx'
import type { Handler } from '../request/chain.ts'
import { copyRequest } from '../request/copy.ts'
import type { RequestEvent } from '../request/event.ts'
import { depthOf } from '../request/target.ts'

type Runtime = NonNullable<ServerRequest['runtime']>
type Fetch = (request: Request) => unknown

function fetchOf(value: unknown): Fetch | undefined {
  const app = value as { fetch?: Fetch } | undefined
  return typeof app?.fetch === 'function' ? (request) => app.fetch!(request) : undefined
}

/** A handler for an object with `fetch`, which sees the whole URL. */
export function fetchHandler(value: unknown): Handler | undefined {
  const fetch = fetchOf(value)
  return fetch && ((event) => fetch(requestOf(event)))
}

/** A handler that hands a request to another app, without the base and the next `depth` segments of its path. */
export function mountHandler(value: unknown, depth: number): Handler | undefined {
  const fetch = fetchOf(value) ?? (typeof value === 'function' ? (value as Fetch) : undefined)
  if (!fetch) return undefined

  return (event) => {
    const { origin, pathname, search } = new URL(event.req.url)
    const segments = pathname.split('/')
    const end = depthOf(event.core.source.base) + depth + 1
    const target = `/${segments.slice(end).join('/')}${search}`
    const request = requestOf(event, origin + target)
    request.runtime = seeing(target, event.runtime!)
    request.headers.set('x-forwarded-prefix', segments.slice(0, end).join('/'))
    return fetch(request)
  }
}

/** A middleware may have put a plain request in the place of `req`, so the rest comes from the event. */
function requestOf(event: RequestEvent, url?: string): ServerRequest {
  const request = copyRequest(event.req, { url, signal: event.signal })
  request.ip ??= event.exchange.ip
  request.runtime = event.runtime
  request.waitUntil = event.waitUntil.bind(event)
  return request
}

/** A mounted app that asks for Node's request finds the URL without the prefix there too. */
function seeing(target: string, runtime: Runtime): Runtime {
  let node: Runtime['node']
  const get = (): Runtime['node'] => {
    if (!node && (node = runtime.node)) node.req.url = target
    return node
  }
  return Object.create(runtime, { node: { get } }) as Runtime
}
