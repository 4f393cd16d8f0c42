import { z } from 'zod'
import { isAppError, routineError } from '../errors/app-error.ts'
import type { Declaration } from '../handlers/declaration.ts'
import type { RawMiddleware } from '../request/chain.ts'
import type { RequestEvent } from '../request/event.ts'
import { isThenable } from '../request/kinds.ts'
import type { Middleware, MiddlewareEvent } from '../types/index.ts'
import type { Empty } from '../types/objects.ts'
import { builtIn, type Callback } from './built-in.ts'
import { HTTP_NAME, optionsOf, perApp, type Options } from './options.ts'

/** The options of `bearerAuth()`. */
export interface BearerAuthOptions {
  /** The word before the token in `Authorization`, in any case. Default: `Bearer`. */
  scheme?: string
  /** Lets a request without `Authorization` through, with no user. Bad credentials are still a 401. */
  optional?: boolean
}

type Verify<User, Needs> = (token: string, event: MiddlewareEvent<Needs>) => User
type Admitted<User> = Exclude<Awaited<User>, null | undefined | void | false | 0 | ''>

const schema = optionsOf({
  scheme: z.string().regex(HTTP_NAME, 'Give one word, such as "Token"').default('Bearer'),
  optional: z.boolean().default(false),
})

const CREDENTIALS = /^([^ ]*) *(.*)$/s
/** Wider than RFC 6750's alphabet, since API keys in use hold `|` and `:`. */
const TOKEN = /^[!-~]+$/

/** Adds what `verify` gives for the request's bearer token as `locals.user`. No token, or a falsy result, is a 401. */
export function bearerAuth<User, Needs = Empty>(
  verify: Verify<User, Needs>,
  options?: Options<BearerAuthOptions & { optional?: false }>,
): Middleware<{ user: Admitted<User> }, Needs>
/** With `optional`, a request that has no `Authorization` passes, so `locals.user` may be undefined. */
export function bearerAuth<User, Needs = Empty>(
  verify: Verify<User, Needs>,
  options: Options<BearerAuthOptions>,
): Middleware<{ user?: Admitted<User> }, Needs>
export function bearerAuth(verify: unknown, options: unknown = {}): unknown {
  if (typeof verify !== 'function')
    throw new TypeError('bearerAuth() takes a function of (token, event) that gives the user.')
  const userOf = verify as Callback<[token: string]>
  const settingsOf = perApp('bearerAuth', options, schema, ({ scheme, optional }) => {
    const challenge = `${scheme} realm="api"`
    return { scheme: scheme.toLowerCase(), optional, challenge, invalid: `${challenge}, error="invalid_token"` }
  })

  const guard: RawMiddleware = (event, next) => {
    const { scheme, optional, challenge, invalid } = settingsOf(event)
    const header = event.req.headers.get('authorization') ?? ''
    if (optional && header === '') return next()
    const [, given = '', token = ''] = CREDENTIALS.exec(header)!
    if (given.toLowerCase() !== scheme) return refuse(event, challenge, 'A bearer token is required')
    if (!TOKEN.test(token))
      return refuse(event, `${challenge}, error="invalid_request"`, 'The bearer token is malformed')

    const admit = (user: unknown): unknown =>
      user ? next({ user }) : refuse(event, invalid, 'The bearer token is not valid')
    let user: unknown
    try {
      user = userOf(token, event)
    } catch (thrown) {
      return passOn(event, invalid, thrown)
    }
    return isThenable(user)
      ? Promise.resolve(user).then(admit, (thrown: unknown) => passOn(event, invalid, thrown))
      : admit(user)
  }
  // A function of the app's config and services cannot be called where nothing has started.
  return builtIn(guard, declarationFor(schema.parse(typeof options === 'function' ? {} : options)))
}

/** OpenAPI's tools know no `http` scheme of an API's own, but they can send any header. */
function declarationFor({ scheme, optional }: z.output<typeof schema>): Declaration {
  const name = scheme.replace(/[^\w.-]/g, '_')
  return {
    security:
      scheme.toLowerCase() === 'bearer'
        ? { bearerAuth: { type: 'http', scheme: 'bearer' } }
        : { [name]: { type: 'apiKey', in: 'header', name: 'Authorization', description: `\`${scheme} <token>\`` } },
    optional,
    refusal: { status: 401, header: 'WWW-Authenticate', description: 'The scheme to use, and what was wrong.' },
  }
}

function refuse(event: RequestEvent, challenge: string, message: string): never {
  event.res.headers.set('www-authenticate', challenge)
  throw routineError(401, 'UNAUTHORIZED', message)
}

/** Every 401 needs a challenge, also one that the verifier throws to give its own message. */
function passOn({ res }: RequestEvent, challenge: string, thrown: unknown): never {
  if (isAppError(thrown) && thrown.status === 401 && !res.headers.has('www-authenticate')) {
    res.headers.set('www-authenticate', challenge)
  }
  throw thrown
}
