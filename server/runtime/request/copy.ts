import type { ServerRequest } from 'srvx'

interface Changes {
  url?: string
  method?: string
  body?: BodyInit | null
  signal?: AbortSignal
}

/** A native `Request` like the given one. srvx's own class cannot be passed to `new Request()`, as other apps do. */
export function copyRequest(request: ServerRequest, changes: Changes): ServerRequest {
  const method = changes.method ?? request.method
  const body = method === 'GET' || method === 'HEAD' ? null : changes.body === undefined ? request.body : changes.body
  const init = { method, headers: [...request.headers], body, signal: changes.signal ?? request.signal, duplex: 'half' }
  return Object.assign(new Request(changes.url ?? request.url, init), { ip: request.ip, runtime: request.runtime })
}
