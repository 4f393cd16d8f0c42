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
