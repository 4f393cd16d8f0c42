import { expect, onTestFinished, test, vi } from 'vitest'
import { app, newUser } from './support.ts'

test('a note is pinned and unpinned, which is no edit, and an edit keeps its pin', async () => {
  const { api, submit } = await newUser()
  onTestFinished(() => void vi.useRealTimers())
  const note = (await api.post('/api/v1/notes', { body: { title: 'Pears' } })).data!
  expect(note.pinned).toBe(false)
  const params = { id: note.id }
  const pin = async (pinned: boolean) => (await api.patch('/api/v1/notes/[id]', { params, body: { pinned } })).data

  vi.setSystemTime(Date.now() + 1000)
  expect(await pin(true)).toEqual({ ...note, pinned: true })
  await api.patch('/api/v1/notes/[id]', { params, body: { text: 'Prune' } })
  await submit(`/notes/${note.id}`, { title: 'Plums' })
  expect((await api.get('/api/v1/notes/[id]', { params })).data).toMatchObject({ title: 'Plums', pinned: true })
  expect(await pin(false)).toMatchObject({ pinned: false })
})

test.each([
  ['newest', true, 'ebadc'],
  ['oldest', true, 'abecd'],
  ['title', true, 'abecd'],
  ['newest', false, 'edcba'],
] as const)('sorted by %s with pinned_first %s, pages of any size give %s', async (sort, pinned_first, order) => {
  const { api } = await newUser()
  onTestFinished(() => void vi.useRealTimers())
  for (const title of 'abcde') {
    vi.setSystemTime(Date.now() + 1000)
    await api.post('/api/v1/notes', { body: { title, pinned: 'abe'.includes(title) } })
  }
  for (const limit of [1, 2, 3, 5]) {
    let titles = ''
    let cursor: string | undefined
    do {
      const { notes, next } = (await api.get('/api/v1/notes', { query: { sort, pinned_first, limit, cursor } })).data!
      titles += notes.map(({ title }) => title).join('')
      cursor = next ?? undefined
    } while (cursor)
    expect(titles).toBe(order)
  }
})

/** A user with notes of these titles, and a function that gives the titles that a search finds. */
async function searching(titles: string[]) {
  const { api } = await newUser()
  for (const title of titles) await api.post('/api/v1/notes', { body: { title, text: 'south\nwall' } })
  return async (search: string) =>
    (await api.get('/api/v1/notes', { query: { search, limit: 100 } })).data?.notes.map(({ title }) => title).toSorted()
}

test("a search finds the user's own notes that have every word, in the title or the text", async () => {
  await searching(['Pears of another'])
  const find = await searching(['Figs', 'Pears'])
  expect(await find('wall  EAR')).toEqual(['Pears'])
  expect(await find('pears figs')).toEqual([])
  expect(await find('pearssouth')).toEqual([])
  expect(await find(' ')).toEqual(['Figs', 'Pears'])
})

test.each([
  ['Äpfel', 'äPFEL'],
  ['груша', 'ГРУША'],
  ['κήπος', 'ΚΉΠΟΣ'],
  ['Straße', 'STRAßE'],
  ['cafe\u0301', 'CAF\u00c9'],
  ['caf\u00e9', 'cafe\u0301'],
  ['洋梨🍐', '梨🍐'],
])('%s is found by %s', async (title, search) => {
  expect(await (await searching([title, 'cafe']))(search)).toEqual([title])
})

test.each(['x', 'ж'])('no sign in a search is a wildcard, beside %s', async (x) => {
  const signs = Array.from('!"#$%&\'()*+,-./:;<=>?@[\\]^_`{|}~')
  const titles = [...signs.map((sign) => `${x}${sign}z`), `${x}yz`, `${x}z`, `${x}[y]z`, `${x}\\wz`, '***=q', '(?i)j']
  const find = await searching(titles)
  for (const search of [...titles, ...signs])
    expect(await find(search), search).toEqual(titles.filter((title) => title.includes(search)).toSorted())
})

test('a search has at most 200 characters, and no NUL', async () => {
  const { api } = await newUser()
  const status = async (search: string) => (await api.get('/api/v1/notes', { query: { search } })).status
  expect(await status('é '.repeat(100))).toBe(200)
  expect([await status('x'.repeat(201)), await status('a\0')]).toEqual([400, 400])
})

test("folders are counted, over the user's own notes", async () => {
  const [user, other] = [await newUser(), await newUser()]
  const { notes } = app.services
  expect(await notes.countByFolder(user.id)).toEqual([])
  for (const folder of ['garden', 'Work', '', 'garden/pears', 'garden'])
    for (const { id } of [user, other]) await notes.create(id, { title: 'Pears', text: '', folder })
  expect(await notes.countByFolder(user.id)).toEqual([
    { folder: '', count: 1 },
    { folder: 'garden', count: 2 },
    { folder: 'garden/pears', count: 1 },
    { folder: 'Work', count: 1 },
  ])
})
