import { WIRE_TYPE } from '../../../shared/wire.ts'
import type { RequestEvent } from '../../request/event.ts'
import type { Exchange } from '../../request/exchange.ts'

/** What the router says of the document that it runs in. It decides how a page is written, and never what runs for it. */
export interface Asked {
  build: string
  /** Fingerprints, of which the last is the policy in force. */
  policies: string[]
}

const MARK = `${WIRE_TYPE};`

/** Undefined where the request is not the router's. */
export function askedOf({ exchange }: RequestEvent): Asked | undefined {
  const accept = exchange.header('accept')
  const at = accept?.indexOf(MARK) ?? -1
  if (at === -1 || (exchange.method !== 'GET' && exchange.method !== 'POST')) return undefined
  const [build = '', ...policies] = /^\s*v=([\w.-]*)/.exec(accept!.slice(at + MARK.length))?.[1]!.split('.') ?? []
  return { build, policies }
}

/** How far a request for a page has come. */
export interface Progress {
  /** Whether its handler has begun, which a load would then run again. */
  hasRun?: boolean
  /** The fingerprint of the policy before the handler. */
  early?: string
  /** The fingerprint that the HTML names as its own. */
  written?: string
}

/** By exchange, which a form's second run shares with its request. */
export const progress: WeakMap<Exchange, Progress> = new WeakMap()

export function progressOf({ exchange }: RequestEvent): Progress {
  if (!progress.has(exchange)) progress.set(exchange, {})
  return progress.get(exchange)!
}
