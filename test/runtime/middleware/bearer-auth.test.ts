import { expect, test } from 'vitest'
import { AppError } from '../../../server/runtime/index.ts'
import { bearerAuth } from '../../../server/runtime/middleware/index.ts'
import { behind } from './support.ts'

const MISSING = 'Bearer realm="api"'
const INVALID = `${MISSING}, error="invalid_token"`
const MALFORMED = `${MISSING}, error="invalid_request"`

function verify(token: string) {
  if (token === 'expired') throw AppError.unauthorized('Expired')
  if (token === 'banned') throw AppError.forbidden()
  if (token === 'crash') throw new Error('The database is gone')
  return token === '1|a.B-c==' && { name: 'reader' }
}

test.each([
  ['Bearer 1|a.B-c==', 200, null],
  ['bEARER   1|a.B-c==', 200, null],
  [undefined, 401, MISSING],
  ['Basic 1|a.B-c==', 401, MISSING],
  ['Bearer1|a.B-c==', 401, MISSING],
  ['Bearer', 401, MALFORMED],
  ['Bearer 1|a.B-c== more', 401, MALFORMED],
  ['Bearer wrong', 401, INVALID],
  ['Bearer expired', 401, INVALID],
  ['Bearer banned', 403, null],
  ['Bearer crash', 500, null],
])('%s is a %i', async (authorization, status, challenge) => {
  for (const verifier of [verify, async (token: string) => verify(token)]) {
    const { request } = await behind(bearerAuth<unknown>(verifier))
    const result = await request('GET /', authorization ? { authorization } : {})
    expect(result.body).toMatchObject(status === 200 ? { user: { name: 'reader' } } : { status })
    expect(result.headers.get('www-authenticate')).toBe(challenge)
  }
})

test.each([
  [undefined, {}, null],
  ['', {}, null],
  ['token 1|a.B-c==', { user: { name: 'reader' } }, null],
  ['Bearer 1|a.B-c==', { status: 401 }, 'Token realm="api"'],
  ['Token', { status: 401 }, 'Token realm="api", error="invalid_request"'],
  ['Token wrong', { status: 401 }, 'Token realm="api", error="invalid_token"'],
  ['Token expired', { status: 401 }, 'Token realm="api", error="invalid_token"'],
])('with another scheme, and optional, %j gives %j', async (authorization, expected, challenge) => {
  const options = { scheme: 'Token', optional: true }
  for (const given of [options, () => options]) {
    const { request } = await behind(bearerAuth(verify, given))
    const { body, headers } = await request('GET /', authorization === undefined ? {} : { authorization })
    expect(body).toEqual(challenge ? expect.objectContaining(expected) : expected)
    expect(headers.get('www-authenticate')).toBe(challenge)
  }
})

test.each(['', 'Token ', 'a\r\nb'])('the scheme %j is refused', (scheme) => {
  expect(() => bearerAuth(verify, { scheme })).toThrow('scheme: Give one word')
})
