import { scrypt } from 'node:crypto'
import { expect, onTestFinished, test, vi } from 'vitest'
import { app, client, newAccount, newUser, ownApp, PASSWORD, submit } from './support.ts'

vi.mock('node:crypto', async (original) => {
  const crypto = await original<typeof import('node:crypto')>()
  return { ...crypto, scrypt: vi.fn(crypto.scrypt) }
})

const anyone = client()

test('the API registers, signs in and signs out', async () => {
  const body = newAccount()
  const user = await anyone.post('/api/v1/users', { body })
  expect(user.data).toEqual({ id: expect.any(String), email: body.email })

  const session = await anyone.post('/api/v1/session', { body: { ...body, email: ` ${body.email.toUpperCase()} ` } })
  const api = client(session.data?.token)
  expect((await api.get('/api/v1/me')).data).toEqual(user.data)

  expect((await api.delete('/api/v1/session')).status).toBe(204)
  expect((await api.get('/api/v1/me')).status).toBe(401)
})

test('the pages register, sign in and sign out', async () => {
  const account = newAccount()
  for (const path of ['/register', '/sign-in']) {
    const response = await submit(path, account)
    expect(response.headers.get('location')).toBe('/notes')
    const [cookie] = response.headers.getSetCookie()[0].split(';')
    expect((await app.request('/notes', { headers: { cookie } })).status).toBe(200)
    expect((await app.request('/sign-in', { headers: { cookie } })).headers.get('location')).toBe('/notes')

    expect((await submit('/sign-out', {}, { cookie })).headers.get('set-cookie')).toMatch(/^session=;/)
    expect((await app.request('/notes', { headers: { cookie } })).headers.get('location')).toBe('/sign-in')
  }
})

test.each(['http', 'https'])('over %s, the cookie has the right flags', async (scheme) => {
  const response = await submit(`${scheme}://localhost/register`, newAccount())
  const flags = response.headers.getSetCookie()[0].split('; ')
  expect(flags).toEqual(expect.arrayContaining(['HttpOnly', 'SameSite=Lax', 'Path=/']))
  expect(flags.includes('Secure')).toBe(scheme === 'https')
})

test('of several registrations at once, one wins', async () => {
  const body = newAccount()
  const results = await Promise.all([1, 2, 3, 4].map(() => anyone.post('/api/v1/users', { body })))
  expect(results.map(({ status }) => status).toSorted((a, b) => a - b)).toEqual([201, 409, 409, 409])

  const page = await submit('/register', body)
  expect(page.status).toBe(409)
  expect(await page.text()).toContain('This email already has an account')
})

test.each([{ email: 'nobody' }, { email: 'a\0@example.com' }, { password: 'short' }, { password: 'x'.repeat(201) }])(
  'registration refuses bad input (%#)',
  async (wrong) => {
    const { error } = await anyone.post('/api/v1/users', { body: { ...newAccount(), ...wrong } })
    expect(error).toMatchObject({ status: 400, details: { errors: [{ field: Object.keys(wrong)[0] }] } })
  },
)

test('a wrong password and an unknown email get the same answer, after the same work', async () => {
  const attempt = async (email: string) => {
    vi.mocked(scrypt).mockClear()
    const body = { email, password: 'not the password' }
    const { error } = await anyone.post('/api/v1/session', { body })
    const page = await submit('/sign-in', body)
    const work = vi.mocked(scrypt).mock.calls.map((call) => call[3])
    return { error, status: page.status, html: (await page.text()).replaceAll(email, ''), work }
  }
  const known = await attempt((await newUser()).account.email)
  expect(known).toMatchObject({ error: { status: 401 }, status: 400, work: { length: 2 } })
  expect(await attempt(newAccount().email)).toEqual(known)
})

test('a password matches however its letters are encoded', async () => {
  const { email } = newAccount()
  await anyone.post('/api/v1/users', { body: { email, password: 'poire caf\u00e9' } })
  expect((await anyone.post('/api/v1/session', { body: { email, password: 'poire cafe\u0301' } })).status).toBe(201)
})

test('the database holds neither a password nor a token', async () => {
  const [one, other] = [await newUser(), await newUser()]
  const rows = await app.services.db
    .selectFrom('users')
    .innerJoin('sessions', 'sessions.user_id', 'users.id')
    .selectAll()
    .where('users.id', 'in', [one.id, other.id])
    .execute()
  expect(JSON.stringify(rows)).not.toContain(PASSWORD)
  expect(JSON.stringify(rows)).not.toContain(one.token)
  expect(rows[0].password_hash).not.toBe(rows[1].password_hash)
})

test('a session expires, and is then cleared away', async () => {
  const longAgo = Date.now() - app.config.auth.session_days * 24 * 60 * 60 * 1000
  onTestFinished(() => void vi.useRealTimers())
  vi.setSystemTime(longAgo)
  const user = await newUser()
  vi.useRealTimers()

  expect((await user.api.get('/api/v1/me')).status).toBe(401)
  expect((await user.open('/notes')).headers.get('location')).toBe('/sign-in')
  await newUser()
  expect(await app.services.db.selectFrom('sessions').selectAll().where('user_id', '=', user.id).execute()).toEqual([])
})

test('the pages and the API share one limit on attempts', async () => {
  const limited = await ownApp({ config: { redis: { url: '' }, auth: { attempts: { limit: 2 } } } })
  const [api, body] = [client(undefined, limited), newAccount()]
  expect((await api.post('/api/v1/session', { body })).status).toBe(401)
  expect((await submit('/sign-in', body, {}, limited)).status).toBe(400)

  expect((await api.post('/api/v1/session', { body })).status).toBe(429)
  expect((await api.post('/api/v1/users', { body })).status).toBe(429)
  expect((await submit('/sign-in', body, {}, limited)).status).toBe(429)
  expect((await submit('/register', body, {}, limited)).status).toBe(429)
  expect((await limited.request('/sign-in')).status).toBe(200)
})
