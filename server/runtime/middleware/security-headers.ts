import { z } from 'zod'
import { HeaderList, indexOfName } from '../request/header-list.ts'
import { builtIn, type Plain } from './built-in.ts'
import { optionsOf, perApp, type Options } from './options.ts'

const DEFAULTS = {
  // No rule for scripts or styles, whose sources only the app knows. No `frame-ancestors`: it would overrule `x-frame-options`.
  'content-security-policy': "base-uri 'self'; object-src 'none'",
  'content-security-policy-report-only': undefined,
  'cross-origin-embedder-policy': undefined,
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'origin-agent-cluster': '?1',
  'permissions-policy': undefined,
  // Under `no-referrer` a browser posts the app's own forms with `Origin: null`, which csrf() refuses.
  'referrer-policy': 'strict-origin-when-cross-origin',
  // Browsers ignore it over plain HTTP, and the app cannot always tell that a proxy has ended TLS.
  'strict-transport-security': 'max-age=31536000; includeSubDomains',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'SAMEORIGIN',
  'x-permitted-cross-domain-policies': 'none',
  'x-xss-protection': '0',
} as const

/** By header name: another value, or `false` to leave the header out. */
export type SecurityHeadersOptions = { [Name in keyof typeof DEFAULTS]?: string | false }

const EXPECTED = 'expected a header value in printable ASCII, or false'
// A long policy is easier to read over several lines, which a header cannot hold.
const text = z
  .string()
  .overwrite((given) => given.replace(/\s+/g, ' ').trim())
  .regex(/^[ -~]+$/, EXPECTED)
const setting = z.union([text, z.literal(false)], EXPECTED).optional()
const schema = z.preprocess(
  (given: object) => Object.fromEntries(Object.entries(given).map(([name, value]) => [name.toLowerCase(), value])),
  optionsOf(Object.fromEntries(Object.keys(DEFAULTS).map((name) => [name, setting]))),
)

/** Sets the usual protective headers on every response. An option, or the response's own header, replaces each. */
export function securityHeaders(options: Options<SecurityHeadersOptions> = {}): Plain {
  const listOf = perApp('securityHeaders', options, schema, (given) =>
    Object.entries(DEFAULTS).flatMap(([name, standard]) => {
      const value = given[name] ?? standard
      return value === undefined ? [] : [{ name, value }]
    }),
  )
  return builtIn((event, next) => {
    const { headers } = event.res
    for (const { name, value } of listOf(event)) {
      if (value === false) headers.delete(name)
      // The list was checked once, so a new header skips the checks of `set`.
      else if (headers instanceof HeaderList && indexOfName(headers.pairs, name) === -1) headers.pairs.push(name, value)
      else headers.set(name, value)
    }
    return next()
  })
}
