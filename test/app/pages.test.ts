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

test('the layout has the email, and nothing else of the user', async () => {
  const { account, id, token, open } = await newUser()
  const html = await (await open('/notes/new')).text()
  expect(html).toContain(`>${account.email}<`)
  expect(html).not.toContain(id)
  expect(html).not.toContain((await app.services.sessions.userOf(token))!.session)
})

test('the list is searched, has pinned notes first, and counts each folder', async () => {
  const { id, open, submit } = await newUser()
  const write = (title: string, folder: string) => app.services.notes.create(id, { title, text: '', folder })
  const [, , plums] = [await write('Figs', ''), await write('Pears', 'garden'), await write('Plums', 'garden')]
  const list = async (query: string) => (await open(`/notes?sort=title&${query}`)).text()
  const titles = async (query = '') => (await list(query)).match(/(?<=>)\w+(?=<\/a><\/h2>)/g)

  expect(await titles('search=p')).toEqual(['Pears', 'Plums'])
  await submit(`/notes/${plums.id}/pin`, { pinned: 'true' })
  expect(await titles()).toEqual(['Plums', 'Figs', 'Pears'])
  await submit(`/notes/${plums.id}/pin`, { pinned: 'false' })
  expect(await titles()).toEqual(['Figs', 'Pears', 'Plums'])
  expect(await list('search=figs')).toMatch(/All notes.*<span>3<.*garden.*<span>2</)
})

test('a note opens to be read, and with its editor open after a mistake', async () => {
  const { id, open, submit } = await newUser()
  const path = `/notes/${(await app.services.notes.create(id, { title: 'Pears', text: '', folder: '' })).id}`
  expect(await (await open(path)).text()).toMatch(/<h1[^>]*>Pears<.*<details class="edit">/)
  expect(await (await submit(path, { title: '' })).text()).toContain('<details class="edit" open')
  expect((await submit(path, { title: 'Plums' })).headers.get('location')).toBe(path)
})

test('a page is compressed, and allows no inline script', async () => {
  const { headers } = await app.request('/register', { headers: { 'accept-encoding': 'gzip' } })
  expect(headers.get('content-encoding')).toBe('gzip')
  expect(headers.get('content-security-policy')).toContain("script-src 'self';")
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
