import { isAppError, routineError } from '../errors/app-error.ts'
import { isThenable } from '../reply/to-answer.ts'
import type { RequestEvent } from '../routing/event.ts'
import type { Middleware, MiddlewareEvent } from '../types/index.ts'
import type { Empty } from '../types/objects.ts'
import { builtIn, type Callback } from './built-in.ts'

type Falsy = null | undefined | void | false | 0 | ''

const CREDENTIALS = /^bearer(?: +(.*))?$/i
/** Wider than RFC 6750's alphabet, since API keys in use hold `|` and `:`. */
const TOKEN = /^[!-~]+$/
const CHALLENGE = 'Bearer realm="api"'
const INVALID_TOKEN = `${CHALLENGE}, error="invalid_token"`

/** Adds what `verify` gives for the request's bearer token as `locals.user`. No token, or a falsy result, is a 401. */
export function bearerAuth<User, Needs = Empty>(
  verify: (token: string, event: MiddlewareEvent<Needs>) => User,
): Middleware<{ user: Exclude<Awaited<User>, Falsy> }, Needs> {
  if (typeof verify !== 'function')
    throw new TypeError('bearerAuth() takes a function of (token, event) that gives the user.')
  const userOf = verify as unknown as Callback<[token: string]>

  return builtIn((event, next) => {
    const credentials = CREDENTIALS.exec(event.req.headers.get('authorization') ?? '')
    if (!credentials) return refuse(event, CHALLENGE, 'A bearer token is required')
    const token = credentials[1] ?? ''
    if (!TOKEN.test(token))
      return refuse(event, `${CHALLENGE}, error="invalid_request"`, 'The bearer token is malformed')

    const admit = (user: unknown): unknown =>
      user ? next({ user }) : refuse(event, INVALID_TOKEN, 'The bearer token is not valid')
    let user: unknown
    try {
      user = userOf(token, event)
    } catch (thrown) {
      return passOn(event, thrown)
    }
    return isThenable(user)
      ? Promise.resolve(user).then(admit, (thrown: unknown) => passOn(event, thrown))
      : admit(user)
  })
}

function refuse(event: RequestEvent, challenge: string, message: string): never {
  event.res.headers.set('www-authenticate', challenge)
  throw routineError(401, 'UNAUTHORIZED', message)
}

/** Every 401 needs a challenge, also one that the verifier throws to give its own message. */
function passOn({ res }: RequestEvent, thrown: unknown): never {
  if (isAppError(thrown) && thrown.status === 401 && !res.headers.has('www-authenticate')) {
    res.headers.set('www-authenticate', INVALID_TOKEN)
  }
  throw thrown
}
