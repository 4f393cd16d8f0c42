import { randomUUID } from 'node:crypto'
import type { Middleware } from '../types/index.ts'
import { builtIn } from './built-in.ts'
import { refuseOptions } from './options.ts'

/** Wide enough for what proxies make (UUIDs, hex, base64, trace ids), and harmless in a header, a log or a page. */
const SANE = /^[\w.:=+/-]{1,128}$/

/** Gives each request an id: `locals.requestId`, the `x-request-id` header and a field of its log lines. A proxy's id is kept. */
export function requestId(): Middleware<{ requestId: string }>
export function requestId(...given: unknown[]): Middleware<{ requestId: string }> {
  refuseOptions('requestId', given)
  return builtIn((event, next) => {
    const incoming = event.req.headers.get('x-request-id')
    const added = { requestId: incoming !== null && SANE.test(incoming) ? incoming : randomUUID() }
    event.res.headers.set('x-request-id', added.requestId)
    event.addLogFields(added)
    return next(added)
  })
}
