import { HTTPError } from 'h3'
import type { ServerRequest } from 'srvx'
import { METHODS } from '../table/table.ts'
import { isSpent } from './lazy-headers.ts'

/** On a request that is not native, of any copy of the framework. */
export const LAZY: unique symbol = Symbol.for('espalier.request')

interface Changes {
  url?: string
  method?: string
  body?: BodyInit | null
  signal?: AbortSignal
}

const followers = new WeakMap<AbortSignal, Request[]>()

/** A native `Request` like the given one. */
export function copyRequest(request: ServerRequest, changes: Changes = {}): ServerRequest {
  const { method = request.method, url = request.url, signal = request.signal } = changes
  if (/^(?:TRACE|TRACK|CONNECT)$/.test(method)) {
    // No Request can hold these.
    throw new HTTPError({
      status: 405,
      message: `This URL does not take ${method}`,
      headers: { allow: METHODS.join(', ') },
    })
  }
  const isEmpty = LAZY in request && (request as { isEmpty?: boolean }).isEmpty
  const body =
    method === 'GET' || method === 'HEAD' ? null : 'body' in changes ? changes.body : isEmpty ? null : request.body
  const headers = [...request.headers].filter(([name]) => !isSpent(name, (other) => request.headers.get(other)))
  const copy = new Request(url, { method, headers, body, signal, duplex: 'half' } as RequestInit)
  const { ip, runtime, waitUntil } = request
  return Object.assign(follow(signal, copy), { ip, runtime, waitUntil })
}

/** A request's signal follows another only while the request itself is held, so it is held for as long as that signal. */
export function follow(signal: AbortSignal, request: Request): Request {
  followers.set(signal, [...(followers.get(signal) ?? []), request])
  return request
}
