import { expect, test } from 'vitest'
import { app, newUser, submit } from './support.ts'

test.each(['text/html', 'application/json', '*/*', 'image/png'])('the home page answers %s', async (accept) => {
  const response = await app.request('/', { headers: { accept } })
  expect(response.status).toBe(200)
  expect(await response.text()).toContain(app.name)
})

test.each(['/notes', '/notes/new', '/notes/1'])('%s sends a visitor to sign in', async (path) => {
  for (const response of [await app.request(path), await submit(path, { title: 'Pears' })])
    expect([response.status, response.headers.get('location')]).toEqual([303, '/sign-in'])
})

test('forms write, change and delete a note', async () => {
  const { api, open, submit } = await newUser()
  await submit('/notes/new', { title: '<b>Pears</b>', text: 'one\r\ntwo', folder: '' })
  const [note] = (await api.get('/api/v1/notes')).data!.notes
  expect(note.text).toBe('one\ntwo')

  const list = await open('/notes')
  expect(list.headers.get('cache-control')).toBe('no-store')
  expect(await list.text()).toContain('&lt;b&gt;Pears&lt;/b&gt;')

  await submit(`/notes/${note.id}`, { title: 'Plums' })
  expect(await (await open(`/notes/${note.id}`)).text()).toContain('value="Plums"')

  await submit(`/notes/${note.id}/delete`)
  expect((await open(`/notes/${note.id}`)).status).toBe(404)
})

test('a form that fails keeps what was typed, and ties the error to its field', async () => {
  const response = await (await newUser()).submit('/notes/new', { title: ' ', text: 'Keep this' })
  expect(response.status).toBe(400)
  const html = await response.text()
  expect(html).toContain('Keep this</textarea>')
  expect(html).toMatch(/<input id="title"[^>]* aria-invalid="true" aria-describedby="title-help"/)
  expect(html).toMatch(/id="title-help"[^>]*>Enter a title/)
})

test('a form on another site changes nothing', async () => {
  const { api, cookie } = await newUser()
  const response = await submit('/notes/new', { title: 'Pears' }, { cookie, origin: 'https://other.example' })
  expect(response.status).toBe(403)
  expect((await api.get('/api/v1/notes')).data?.notes).toEqual([])
})

test.each([
  ['/nowhere', 404, 'text/html'],
  ['/api/nowhere', 404, 'application/json'],
  ['/api/v1/notes', 401, 'application/json'],
])('a browser at %s gets a %i as %s', async (path, status, type) => {
  const response = await app.request(path, { headers: { accept: 'text/html' } })
  expect(response.status).toBe(status)
  expect(response.headers.get('content-type')).toContain(type)
})
