import { checkOptions, RESPONSES, FLAG, type Rule } from '../input/spec.ts'
import { defineMiddleware, type RawMiddleware } from '../request/chain.ts'
import { isRecord } from '../schema/record.ts'
import type { Schema } from '../schema/schema.ts'
import type { SecurityScheme } from '../types/security.ts'

/** What a middleware says of itself, for the OpenAPI document. No request reads it. */
export interface Declaration {
  security?: Record<string, SecurityScheme>
  optional?: boolean
  responses?: Record<number, Schema>
  /** An error that a built-in middleware throws, and the header that goes with it. */
  refusal?: { status: number; header: string; description: string }
}

const DECLARATION = Symbol.for('espalier.declaration')

const has = (scheme: Record<string, unknown>, key: string): boolean => typeof scheme[key] === 'string'

/** What OpenAPI requires of each type of scheme. */
const SCHEMES: Record<string, (scheme: Record<string, unknown>) => boolean> = {
  apiKey: (scheme) => has(scheme, 'name') && ['header', 'query', 'cookie'].includes(scheme.in as string),
  http: (scheme) => has(scheme, 'scheme'),
  oauth2: (scheme) => isRecord(scheme.flows),
  openIdConnect: (scheme) => has(scheme, 'openIdConnectUrl'),
  mutualTLS: () => true,
}

const RULES = new Map<string, Rule>([
  [
    'security',
    [
      (value) =>
        isRecord(value) && Object.entries(value).every(([name, one]) => /^[\w.-]+$/.test(name) && isScheme(one)),
      "an object from names (letters, digits, . _ -) to OpenAPI security schemes, such as { key: { type: 'apiKey', in: 'header', name: 'x-key' } }",
    ],
  ],
  ['optional', FLAG],
  ['responses', RESPONSES],
])

export function declarationOf(middleware: unknown): Declaration | undefined {
  return (middleware as { [DECLARATION]?: Declaration })[DECLARATION]
}

export function declared(middleware: RawMiddleware, declaration: Declaration): RawMiddleware {
  return Object.assign(defineMiddleware(middleware), { [DECLARATION]: declaration })
}

/** `middleware()`, without its types. */
export function declareMiddleware(first: Declaration | RawMiddleware, second?: RawMiddleware): RawMiddleware {
  if (typeof first === 'function' && second === undefined) {
    const own = declarationOf(first)
    return own ? declared(first, own) : defineMiddleware(first)
  }
  if (!isRecord(first) || typeof second !== 'function')
    throw new TypeError('middleware() takes a function of (event, next), alone or after { security, responses }.')
  checkOptions('middleware', RULES, first)
  return declared(second, first)
}

function isScheme(scheme: unknown): boolean {
  return isRecord(scheme) && Object.hasOwn(SCHEMES, scheme.type as string) && SCHEMES[scheme.type as string]!(scheme)
}
