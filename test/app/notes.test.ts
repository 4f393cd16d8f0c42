import { expect, onTestFinished, test, vi } from 'vitest'
import { app, client, newUser } from './support.ts'

test('a note is written, read, changed and deleted', async () => {
  const { api } = await newUser()
  const written = await api.post('/api/v1/notes', { body: { title: ' Pears ', folder: 'garden' } })
  expect(written).toMatchObject({ status: 201, data: { title: 'Pears', text: '', folder: 'garden' } })
  const params = { id: written.data!.id }
  expect(written.response.headers.get('location')).toBe(`/api/v1/notes/${params.id}`)

  await api.patch('/api/v1/notes/[id]', { params, body: { text: 'Prune in July' } })
  const { data } = await api.get('/api/v1/notes/[id]', { params })
  expect(data).toEqual({ ...written.data, text: 'Prune in July', updated_at: expect.any(String) })

  expect((await api.delete('/api/v1/notes/[id]', { params })).status).toBe(204)
  expect((await api.get('/api/v1/notes/[id]', { params })).status).toBe(404)
})

test('the API needs a token', async () => {
  expect((await client().get('/api/v1/notes')).status).toBe(401)
  expect((await client('made-up').get('/api/v1/notes')).status).toBe(401)
})

test("another user's note does not exist, by any path", async () => {
  const [owner, other] = [await newUser(), await newUser()]
  const { data: note } = await owner.api.post('/api/v1/notes', { body: { title: 'Private', folder: 'diary' } })
  const params = { id: note!.id }

  const answers = [
    await other.api.get('/api/v1/notes/[id]', { params }),
    await other.api.patch('/api/v1/notes/[id]', { params, body: { title: 'Mine' } }),
    await other.api.delete('/api/v1/notes/[id]', { params }),
    await other.open(`/notes/${params.id}`),
    await other.submit(`/notes/${params.id}`, { title: 'Mine' }),
    await other.submit(`/notes/${params.id}`, { title: '' }),
    await other.submit(`/notes/${params.id}/pin`, { pinned: 'true' }),
    await other.submit(`/notes/${params.id}/delete`),
  ]
  expect(answers.map(({ status }) => status)).toEqual(answers.map(() => 404))
  expect((await other.api.get('/api/v1/notes')).data?.notes).toEqual([])
  expect((await other.api.get('/api/v1/folders/[...folder]', { params: { folder: 'diary' } })).data?.notes).toEqual([])
  expect((await owner.api.get('/api/v1/notes/[id]', { params })).data).toEqual(note)
})

test.each(['🍐👩🏽‍🌾 梨 إجاص', 'e\u0301 \u00e9 \ufeff\uffff\u{10ffff}', 'a\r\n\t\u0001\u2028b', `'"; -- \\ $1 ?`, '007'])(
  'text is kept as it was sent (%#)',
  async (text) => {
    const { api } = await newUser()
    await api.post('/api/v1/notes', { body: { title: text, text } })
    await api.post('/api/v1/notes', { body: { title: text, text } })
    const first = await api.get('/api/v1/notes', { query: { sort: 'title', limit: 1 } })
    const rest = await api.get('/api/v1/notes', { query: { sort: 'title', cursor: first.data!.next! } })
    expect([first.data, rest.data]).toMatchObject([{ notes: [{ title: text, text }] }, { notes: [{ text }] }])
  },
)

test.each([
  { title: ' ' },
  { title: 'x'.repeat(201) },
  { title: 'a\0b' },
  { text: 'x'.repeat(20_001) },
  { text: 'a\0b' },
  { text: 'half \ud83c' },
  { folder: 'a\0b' },
  { folder: 'a//b' },
  { folder: 'a/../b' },
])('a note with a bad field is refused (%#)', async (wrong) => {
  const { api } = await newUser()
  const { error } = await api.post('/api/v1/notes', { body: { title: 'Fine', ...wrong } })
  expect(error).toMatchObject({ status: 400, details: { errors: [{ field: Object.keys(wrong)[0] }] } })
})

test.each([
  'notes?limit=0',
  'notes?limit=101',
  'notes?sort=id',
  'notes?cursor=nonsense',
  `notes?cursor=${btoa(`${'0'.repeat(36)} \0`)}`,
  'notes/%00',
  'folders/%00',
])('/api/v1/%s is refused', async (path) => {
  const { token } = await newUser()
  expect((await app.request(`/api/v1/${path}`, { headers: { authorization: `Bearer ${token}` } })).status).toBe(400)
})

test('the list is sorted, and can be of one folder', async () => {
  const { api } = await newUser()
  onTestFinished(() => void vi.useRealTimers())
  for (const title of ['b', 'c', 'a']) {
    vi.setSystemTime(Date.now() + 1000)
    await api.post('/api/v1/notes', { body: { title, folder: title === 'c' ? 'garden/pears' : 'garden' } })
  }
  for (const [sort, titles] of [
    ['newest', 'acb'],
    ['oldest', 'bca'],
    ['title', 'abc'],
  ] as const) {
    const { data } = await api.get('/api/v1/notes', { query: { sort } })
    expect(data?.notes.map(({ title }) => title).join('')).toBe(titles)
  }
  const { data } = await api.get('/api/v1/folders/[...folder]', { params: { folder: 'garden/pears' } })
  expect(data).toMatchObject({ notes: [{ title: 'c' }], next: null })
})

test.each(['newest', 'oldest', 'title'] as const)(
  'paging by %s gives each note once, through ties and deletions',
  async (sort) => {
    const { api } = await newUser()
    onTestFinished(() => void vi.useRealTimers())
    vi.setSystemTime(Date.now())
    for (let count = 0; count < 6; count++) await api.post('/api/v1/notes', { body: { title: 'Same' } })
    const all = (await api.get('/api/v1/notes', { query: { sort } })).data!.notes

    let cursor: string | undefined
    for (const start of [0, 2, 4]) {
      const { notes, next } = (await api.get('/api/v1/notes', { query: { sort, limit: 2, cursor } })).data!
      expect(notes).toEqual(all.slice(start, start + 2))
      await api.delete('/api/v1/notes/[id]', { params: { id: notes[1].id } })
      cursor = next ?? undefined
    }
    expect(cursor).toBeUndefined()
  },
)
