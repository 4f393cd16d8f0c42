import { routineError } from '../errors/app-error.ts'
import type { RequestEvent } from '../request/event.ts'
import { asksForWebSocket, builtIn, type Plain } from './built-in.ts'
import { optionsOf, perApp, type Options } from './options.ts'
import { isListed, originList, type Origins } from './origins.ts'

/** The options of `csrf()`. */
export interface CsrfOptions {
  /** Other origins whose pages may change state here. The app's own needs no entry. */
  origins?: Origins
}

const schema = optionsOf({
  origins: originList
    .refine(
      (list) => !list.includes('*') && !list.includes('null'),
      "'*' and 'null' would let any site through. Name the origins",
    )
    .optional(),
})

/** Refuses, with a 403, a state-changing request or WebSocket upgrade that a browser sends from another origin. */
export function csrf(options: Options<CsrfOptions> = {}): Plain {
  const trustedBy = perApp('csrf', options, schema, ({ origins = [] }) => origins)
  return builtIn((event, next) => {
    const trusted = trustedBy(event)
    const { method, headers } = event.req
    if ((method === 'GET' || method === 'HEAD' || method === 'OPTIONS') && !asksForWebSocket(event)) return next()

    const site = headers.get('sec-fetch-site')
    const origin = headers.get('origin')
    // Browsers leave Fetch Metadata out over plain HTTP. A request with neither header is not from a browser.
    const isOwn = site ? site === 'same-origin' || site === 'none' : !origin || isOwnOrigin(origin, event)
    if (isOwn || (origin !== null && isListed(origin, trusted))) return next()
    throw routineError(403, 'FORBIDDEN', 'Requests from another origin are not allowed')
  })
}

function isOwnOrigin(origin: string, { url }: RequestEvent): boolean {
  if (origin === `${url.protocol}//${url.host}`) return true
  // Behind a proxy that ends TLS and is not trusted, the app sees http where the page has https. Never the reverse.
  return origin === `https://${url.host.replace(/:443$/, '')}`
}
