import Database from 'libsql'
import { expect, onTestFinished, test, vi } from 'vitest'
import { conduit, dataOf } from './conduit.ts'

test('any title gets a slug of its own, which changes only with the title', async () => {
  const { api, publish } = await (await conduit({ config: { unique_titles: false } })).signUp('writer')
  const slugs = []
  for (const title of ['Feed', 'Feed', '梨', "Crème ' brûlée?"]) slugs.push((await publish(title)).slug)
  expect(slugs.map((slug) => slug.slice(0, -10))).toEqual(['feed-', 'feed-', '', 'creme-brulee-'])
  expect(new Set(slugs).size).toBe(4)

  const params = { slug: slugs[0] }
  const rename = async (title: string) =>
    dataOf(await api.put('/api/articles/[slug]', { params, body: { article: { title } } })).article.slug
  expect(await rename('Feed')).toBe(params.slug)
  expect(await rename('Water')).toMatch(/^water-/)
  expect((await api.get('/api/articles/[slug]', { params })).status).toBe(404)
})

test('an author cannot use one title twice, but another author can', async () => {
  const { signUp } = await conduit()
  const [writer, reader] = await Promise.all([signUp('writer'), signUp('reader')])
  const params = { slug: (await writer.publish('Figs')).slug }
  const body = { article: { title: 'Pears', description: 'In short', body: 'At length' } }
  const refusal = { status: 409, error: { errors: { title: ['has already been taken'] } } }

  const race = await Promise.all([1, 2].map(() => writer.api.post('/api/articles', { body })))
  expect(race.filter(({ ok }) => !ok)).toMatchObject([refusal])
  expect(await writer.api.put('/api/articles/[slug]', { params, body })).toMatchObject(refusal)
  expect((await reader.api.post('/api/articles', { body })).status).toBe(201)
})

test('an edit keeps, replaces or clears the tags, and moves updatedAt while the clock stands still', async () => {
  vi.setSystemTime(0)
  onTestFinished(() => void vi.useRealTimers())
  const { api, publish } = await (await conduit()).signUp('writer')
  const { slug, createdAt } = await publish('Pears', ['wall', 'fruit', 'wall'])
  const edit = async (tagList?: string[]) =>
    dataOf(await api.put('/api/articles/[slug]', { params: { slug }, body: { article: { tagList } } })).article

  expect(await edit()).toMatchObject({ tagList: ['fruit', 'wall'], createdAt, updatedAt: '1970-01-01T00:00:00.001Z' })
  expect((await edit(['a,"b"'])).tagList).toEqual(['a,"b"'])
  expect((await edit([])).tagList).toEqual([])
  expect(dataOf(await api.get('/api/tags')).tags).toEqual([])
})

test('filters combine, and the count ignores the page', async () => {
  const { guest, signUp } = await conduit()
  const [writer, reader] = await Promise.all([signUp('writer'), signUp('reader')])
  const { slug } = await writer.publish('one', ['pear'])
  await writer.publish('two', ['fig'])
  await reader.publish('three', ['pear'])
  await reader.api.post('/api/articles/[slug]/favorite', { params: { slug } })

  for (const [query, titles, count] of [
    [{}, ['three', 'two', 'one'], 3],
    [{ limit: 1, offset: 1 }, ['two'], 3],
    [{ offset: 9 }, [], 3],
    [{ tag: 'pear' }, ['three', 'one'], 2],
    [{ tag: 'pear', author: 'writer' }, ['one'], 1],
    [{ favorited: 'reader' }, ['one'], 1],
    [{ favorited: 'nobody' }, [], 0],
  ] as const) {
    const { articles, articlesCount } = dataOf(await guest.get('/api/articles', { query }))
    expect([query, articles.map(({ title }) => title), articlesCount]).toEqual([query, titles, count])
  }
})

test('a comment is found only under its own article, and goes with it', async () => {
  const { app, signUp } = await conduit()
  const { api, publish } = await signUp('writer')
  const [params, other] = [{ slug: (await publish('one')).slug }, await publish('two')]
  const added = await api.post('/api/articles/[slug]/comments', { params, body: { comment: { body: 'Ripe' } } })
  const elsewhere = { slug: other.slug, id: dataOf(added).comment.id }
  expect((await api.delete('/api/articles/[slug]/comments/[id]', { params: elsewhere })).status).toBe(404)

  await api.delete('/api/articles/[slug]', { params })
  expect(await app.services.db.selectFrom('comments').selectAll().execute()).toEqual([])
})

test('a list takes two queries, however long it is', async () => {
  const { guest, signUp } = await conduit()
  const { api, publish } = await signUp('writer')
  const params = { slug: (await publish('first')).slug }
  for (let i = 0; i < 24; i++) {
    await publish(`more ${i}`, ['pear', 'fig'])
    await api.post('/api/articles/[slug]/comments', { params, body: { comment: { body: 'Ripe' } } })
  }
  const prepare = vi.spyOn(Database.prototype, 'prepare')
  onTestFinished(() => prepare.mockRestore())

  expect(dataOf(await guest.get('/api/articles')).articles).toHaveLength(20)
  expect(prepare).toHaveBeenCalledTimes(2)
  expect(dataOf(await guest.get('/api/articles/[slug]/comments', { params })).comments).toHaveLength(24)
  expect(prepare).toHaveBeenCalledTimes(4)
})

test.each([true, false])('with list_bodies %s, a list has bodies or lacks them', async (list_bodies) => {
  const { api, publish } = await (await conduit({ config: { list_bodies } })).signUp('writer')
  await publish('Pears')
  const { articles } = dataOf(await api.get('/api/articles'))
  expect(articles.map(({ body }) => body)).toEqual([list_bodies ? 'At length' : undefined])
})
