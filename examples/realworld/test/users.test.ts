import { expect, onTestFinished, test, vi } from 'vitest'
import { conduit, dataOf, PASSWORD } from './conduit.ts'

const login = { body: { user: { email: 'writer@example.com', password: PASSWORD } } }

test('a name or an email is taken in any case, even by a request at the same time', async () => {
  const { guest, signUp } = await conduit()
  const register = (username: string, email: string) =>
    guest.post('/api/users', { body: { user: { username, email, password: PASSWORD } } })
  const race = await Promise.all([register('writer', 'a@example.com'), register('Writer', 'b@example.com')])
  expect(race.filter(({ ok }) => !ok)).toMatchObject([
    { status: 409, error: { errors: { username: ['has already been taken'] } } },
  ])

  await signUp('editor')
  const { api } = await signUp('reader')
  expect(await api.put('/api/user', { body: { user: { email: 'EDITOR@example.com' } } })).toMatchObject({
    status: 409,
    error: { errors: { email: ['has already been taken'] } },
  })
})

test.each(['', null])('%j clears a bio, and leaves the image', async (bio) => {
  const { api } = await (await conduit()).signUp('writer')
  await api.put('/api/user', { body: { user: { bio: 'Prunes', image: 'https://example.com/a.png' } } })
  await api.put('/api/user', { body: { user: { bio } } })
  expect(dataOf(await api.get('/api/user')).user).toMatchObject({ bio: null, image: 'https://example.com/a.png' })
})

test('a new password ends the other sessions', async () => {
  const { guest, withToken, signUp } = await conduit()
  const { api } = await signUp('writer')
  const other = withToken(dataOf(await guest.post('/api/users/login', login)).user.token)
  await api.put('/api/user', { body: { user: { password: 'fig in a pot' } } })

  expect((await api.get('/api/user')).status).toBe(200)
  expect((await other.get('/api/user')).status).toBe(401)
  expect((await guest.post('/api/users/login', login)).status).toBe(401)
  const user = { ...login.body.user, password: 'fig in a pot' }
  expect((await guest.post('/api/users/login', { body: { user } })).status).toBe(200)
})

test('a token expires, and is then refused where sign-in is optional too', async () => {
  const { api } = await (await conduit({ config: { session_days: 1 } })).signUp('writer')
  vi.setSystemTime(Date.now() + 86_400_001)
  onTestFinished(() => void vi.useRealTimers())
  for (const result of [await api.get('/api/user'), await api.get('/api/articles')]) {
    expect(result).toMatchObject({ status: 401, error: { errors: { token: ['is invalid'] } } })
    expect(result.response.headers.get('www-authenticate')).toBe('Token realm="api", error="invalid_token"')
  }
})

test('the database holds no password and no token', async () => {
  const { app, signUp } = await conduit()
  const { token } = await signUp('writer')
  const rows = await app.services.db.selectFrom(['users', 'sessions']).selectAll().execute()
  expect(rows).toHaveLength(1)
  expect(JSON.stringify(rows)).not.toContain(token)
  expect(JSON.stringify(rows)).not.toContain(PASSWORD)
})
