import { appendCorsPreflightHeaders, isPreflightRequest, type CorsOptions as H3CorsOptions } from 'h3'
import { z } from 'zod'
import type { RawNext } from '../request/chain.ts'
import type { RequestEvent } from '../request/event.ts'
import { reply } from '../request/reply.ts'
import type { MiddlewareEvent } from '../types/index.ts'
import { andThen, builtIn, type Callback, type Plain } from './built-in.ts'
import { HTTP_NAME, optionsOf, perApp, type Options } from './options.ts'
import { isListed, originList, type OriginList, type Origins } from './origins.ts'

/** The options of `cors()`. */
export interface CorsOptions {
  /** Whose pages may read the responses: `'*'` (the default), some origins, or a function that decides. */
  origins?: Origins | ((origin: string, event: MiddlewareEvent) => boolean | PromiseLike<boolean>)
  /** By default GET, HEAD, POST, PUT, PATCH and DELETE. */
  methods?: '*' | readonly string[]
  /** The request headers that a page may send. By default, those that it asks for. */
  headers?: '*' | readonly string[]
  /** The response headers that a page may read, besides the few that browsers always show. */
  exposeHeaders?: readonly string[]
  /** Lets pages send cookies. It needs named origins. */
  credentials?: boolean
  /** For how many seconds a browser may keep the answer to a preflight. */
  maxAge?: number
}

interface Policy {
  origins: '*' | OriginList | Callback<[origin: string]>
  credentials: boolean
  exposed: string
  preflight: H3CorsOptions
  allowsHeaders: boolean
}

const names = z.array(z.string().regex(HTTP_NAME, 'expected one name, without spaces or commas'))
const namesOrAny = z.preprocess((given) => (given === '*' ? [given] : given), names)

const schema = z
  .preprocess(
    // Only a missing key means "any origin". An `undefined` is a setting that failed to arrive.
    (given: { origins?: unknown }) => ({ origins: '*', ...given }),
    optionsOf({
      origins: z.unknown().transform((given, context) => {
        if (typeof given === 'function') return given as Callback<[origin: string]>
        const { data, error } = originList.safeParse(given)
        for (const { message } of error?.issues ?? []) context.addIssue(message)
        return data ?? z.NEVER
      }),
      methods: namesOrAny.default(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE']),
      headers: namesOrAny.default(['*']),
      exposeHeaders: names.default([]),
      credentials: z.boolean().default(false),
      maxAge: z.int().nonnegative().optional(),
    }),
  )
  .refine(
    ({ origins, credentials }) =>
      !(credentials && Array.isArray(origins) && (origins.includes('*') || origins.includes('null'))),
    "With credentials, the origins '*' and 'null' would let any site act as the user. Name the origins",
  )
  .refine(
    ({ exposeHeaders, credentials }) => !(credentials && exposeHeaders.includes('*')),
    "With credentials, browsers ignore '*' in exposeHeaders. Name the headers",
  )

/** Lets pages of other origins read responses, errors included, and answers their preflights before any guard further in. */
export function cors(options: Options<CorsOptions> = {}): Plain {
  const policyOf = perApp('cors', options, schema, toPolicy)
  return builtIn((event, next) => {
    const policy = policyOf(event)
    const { origins } = policy
    if (origins === '*') return answer(event, next, policy, '*')

    // Also where no origin is sent or allowed, or a cache would give this response to a page that is.
    event.res.headers.append('vary', 'Origin')
    const origin = event.req.headers.get('origin')
    if (!origin) return next()
    const verdict = Array.isArray(origins) ? isListed(origin, origins) : origin !== 'null' && origins(origin, event)
    return andThen(verdict, (allowed) => answer(event, next, policy, allowed ? origin : undefined))
  })
}

function toPolicy({ origins, methods, headers, exposeHeaders, credentials, maxAge }: z.output<typeof schema>): Policy {
  return {
    origins: Array.isArray(origins) && origins.includes('*') ? '*' : origins,
    credentials,
    exposed: exposeHeaders.join(', '),
    allowsHeaders: headers.length > 0,
    preflight: {
      methods: methods.includes('*') ? '*' : methods.map((method) => method.toUpperCase()),
      allowHeaders: headers.includes('*') ? '*' : headers,
      credentials,
      maxAge: maxAge === undefined ? false : String(maxAge),
    },
  }
}

/** `allowed` is the value for `access-control-allow-origin`. A refused origin is told nothing. */
function answer(event: RequestEvent, next: RawNext, policy: Policy, allowed: string | undefined): unknown {
  const isPreflight = event.req.method === 'OPTIONS' && isPreflightRequest(event)
  if (allowed !== undefined) {
    const { headers } = event.res
    if (isPreflight) {
      appendCorsPreflightHeaders(event, { ...policy.preflight, origin: allowed === '*' ? '*' : [allowed] })
      // h3 reads an empty list as "any header".
      if (!policy.allowsHeaders) headers.delete('access-control-allow-headers')
    } else {
      // h3's helper for this builds four objects and writes each header twice, on every request.
      headers.set('access-control-allow-origin', allowed)
      if (policy.credentials) headers.set('access-control-allow-credentials', 'true')
      if (policy.exposed) headers.set('access-control-expose-headers', policy.exposed)
    }
  }
  return isPreflight ? reply(204) : next()
}
