import type { Handler } from '../../request/chain.ts'
import type { RequestEvent } from '../../request/event.ts'
import { readerOf, type HeaderReader } from '../answers.ts'

// Which requests may use the cache, and which answers may enter it.

export function varyOf(read: HeaderReader): string[] {
  return (
    read('vary')
      .toLowerCase()
      .match(/[^\s,]+/g) ?? []
  )
}

/** Whether these response headers say that an answer is for one request alone. */
export function forbidsSharing(read: HeaderReader): boolean {
  return (
    /\b(?:private|no-store)\b/i.test(read('cache-control')) ||
    read('vary').includes('*') ||
    /'nonce-/i.test(read('content-security-policy') + read('content-security-policy-report-only'))
  )
}

/** Whether a kept answer could be the right one, as far as the request and what middleware has staged can tell. */
export function mayUseCache(event: RequestEvent, handler: Handler): boolean {
  const { method, plan, staged, exchange } = event
  return (
    (plan.kind === 'route' || plan.kind === 'fallback') &&
    method === exchange.method &&
    !exchange.isUpgrade &&
    event.headerOf('range') === undefined &&
    // These two become part of the handler's answer, and could not be told from its own.
    staged?.status === undefined &&
    !staged?.headers.has('content-type') &&
    !hidesChecks(handler) &&
    !forbidsSharing(readerOf(event, staged?.headers))
  )
}

/** h3's `defineHandler` runs middleware, and its `defineValidatedHandler` reads headers, where no chain of ours sees it. */
export function hidesChecks(handler: Handler): boolean {
  const { middleware, validate } = handler as { middleware?: unknown[]; validate?: { headers?: unknown } }
  return Boolean(middleware?.length || validate?.headers)
}

/** Whether anything says who is asking. h3's middleware puts its user in `context`. */
export function isPersonal(event: RequestEvent): boolean {
  return (
    event.headerOf('cookie') !== undefined ||
    event.headerOf('authorization') !== undefined ||
    hasValue(event.locals, 'requestId') ||
    hasValue(event.context, 'params')
  )
}

function hasValue(record: object, except: string): boolean {
  return Reflect.ownKeys(record).some((key) => key !== except && Reflect.get(record, key) !== undefined)
}
