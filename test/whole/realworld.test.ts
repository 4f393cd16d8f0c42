import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import type { OpenApiDocument } from '../../server/runtime/index.ts'
import { freePort, Process, REPO, Server } from '../support/fixture.ts'

const EXAMPLE = 'examples/realworld'
const home = fs.mkdtempSync(path.join(os.tmpdir(), 'espalier-realworld-'))
const empty = path.join(home, 'empty')
const tokens: Record<string, string> = {}
let server: Server

async function run(...args: string[]) {
  const { status, output, stdout } = await new Process(process.execPath, args, REPO).finished()
  expect(status, output).toBe(0)
  return stdout
}

async function start() {
  server = new Server(await freePort(), [path.join(home, 'dist/server/index.js')], empty)
  await server.ready()
}

/** Sends 'GET /tags' as the named user, and gives the status and the body. */
async function call<Body>(line: string, as?: string, json?: unknown) {
  const headers: Record<string, string> = as ? { authorization: `Token ${tokens[as]}` } : {}
  const { status, body } = await server.send(line.replace(' ', ' /api'), { headers, json })
  return [status, body as Body] as const
}

const time = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/)
const refusal = (status: number, field: string, message: string) => [status, { errors: { [field]: [message] } }]
const account = (username: string) => ({ username, email: `${username}@example.com`, password: 'pear on a wall' })
const author = (following: boolean) => ({ username: 'writer', bio: 'Prunes', image: null, following })

afterAll(async () => {
  await server?.kill()
  fs.rmSync(home, { recursive: true, force: true, maxRetries: 3 })
})

test("the example's own tests pass", () => run('node_modules/vitest/vitest.mjs', 'run', '--root', EXAMPLE), 300_000)

test("the document marks each operation's auth as RealWorld does", async () => {
  const { paths, components }: OpenApiDocument = JSON.parse(await run('bin/espalier.js', 'openapi', '--root', EXAMPLE))
  const operationsWith = (security: unknown) =>
    Object.entries(paths)
      .flatMap(([url, item]) => Object.entries(item).map(([method, one]) => ({ ...one, line: `${method} ${url}` })))
      .filter((one) => JSON.stringify(one.security) === JSON.stringify(security))
      .map(({ line }) => line.replace('/api', ''))
      .sort()

  expect(components.securitySchemes).toMatchObject({ Token: { type: 'apiKey', in: 'header', name: 'Authorization' } })
  expect(operationsWith([{ Token: [] }])).toEqual([
    'delete /articles/{slug}',
    'delete /articles/{slug}/comments/{id}',
    'delete /articles/{slug}/favorite',
    'delete /profiles/{username}/follow',
    'get /articles/feed',
    'get /user',
    'post /articles',
    'post /articles/{slug}/comments',
    'post /articles/{slug}/favorite',
    'post /profiles/{username}/follow',
    'put /articles/{slug}',
    'put /user',
  ])
  expect(operationsWith([{ Token: [] }, {}])).toEqual([
    'get /articles',
    'get /articles/{slug}',
    'get /articles/{slug}/comments',
    'get /profiles/{username}',
  ])
  expect(operationsWith(undefined)).toEqual(['get /health', 'get /tags', 'post /users', 'post /users/login'])
  expect(Object.keys(paths['/api/articles/{slug}'].delete.responses)).toEqual(
    expect.arrayContaining(['401', '403', '404']),
  )
})

// One story, told in order.
describe('the build, run from an empty folder', () => {
  let slug: string
  const preview = (changes = {}) => ({
    slug,
    title: 'Pears',
    description: 'In short',
    body: 'At length',
    tagList: ['fruit', 'wall'],
    createdAt: time,
    updatedAt: time,
    favorited: false,
    favoritesCount: 0,
    author: author(false),
    ...changes,
  })
  const article = (changes = {}) => ({ article: preview(changes) })

  beforeAll(async () => {
    await run('node_modules/vite/bin/vite.js', 'build', EXAMPLE)
    fs.cpSync(path.join(REPO, EXAMPLE, 'dist'), path.join(home, 'dist'), { recursive: true })
    fs.mkdirSync(empty)
    await start()
  })

  test('users register, sign in, and read and change their account', async () => {
    const user = (username: string, bio: string | null = null) => ({
      user: { username, email: account(username).email, bio, image: null, token: expect.any(String) },
    })
    for (const name of ['writer', 'reader']) {
      expect(await call('POST /users', undefined, { user: account(name) })).toEqual([201, user(name)])
      const login = await call<{ user: { token: string } }>('POST /users/login', undefined, { user: account(name) })
      expect(login).toEqual([200, user(name)])
      tokens[name] = login[1].user.token
    }
    expect(await call('PUT /user', 'writer', { user: { bio: 'Prunes' } })).toEqual([200, user('writer', 'Prunes')])
    expect(await call('GET /user', 'writer')).toEqual([200, user('writer', 'Prunes')])

    for (const wrong of [account('nobody'), { ...account('writer'), password: 'wrong' }])
      expect(await call('POST /users/login', undefined, { user: wrong })).toEqual(
        refusal(401, 'credentials', 'invalid'),
      )
    expect(await call('POST /users', undefined, { user: { ...account('other'), username: 'writer' } })).toEqual(
      refusal(409, 'username', 'has already been taken'),
    )
  })

  test('an article is published, read and listed', async () => {
    const draft = { title: 'Pears', description: 'In short', body: 'At length', tagList: ['wall', 'fruit'] }
    const created = await call<{ article: { slug: string } }>('POST /articles', 'writer', { article: draft })
    slug = created[1].article.slug
    expect(created).toEqual([201, article()])
    expect(await call(`GET /articles/${slug}`)).toEqual([200, article()])
    expect(await call('GET /articles?tag=wall')).toEqual([200, { articles: [preview()], articlesCount: 1 }])
    expect(await call('GET /tags')).toEqual([200, { tags: ['fruit', 'wall'] }])
  })

  test.each([
    ['POST', true],
    ['DELETE', false],
  ])('%s, even twice, makes following %s and the feed agree', async (method, following) => {
    const profile = [200, { profile: author(following) }]
    for (let i = 0; i < 2; i++) expect(await call(`${method} /profiles/writer/follow`, 'reader')).toEqual(profile)
    expect(await call('GET /profiles/writer', 'reader')).toEqual(profile)
    expect(await call('GET /profiles/writer')).toEqual([200, { profile: author(false) }])
    const articles = following ? [preview({ author: author(true) })] : []
    expect(await call('GET /articles/feed', 'reader')).toEqual([200, { articles, articlesCount: articles.length }])
  })

  test.each([
    ['POST', true],
    ['DELETE', false],
  ])('%s, even twice, makes favorited %s for that reader alone', async (method, favorited) => {
    const favoritesCount = Number(favorited)
    const seen = [200, article({ favorited, favoritesCount })]
    for (let i = 0; i < 2; i++) expect(await call(`${method} /articles/${slug}/favorite`, 'reader')).toEqual(seen)
    expect(await call(`GET /articles/${slug}`, 'writer')).toEqual([200, article({ favoritesCount })])
  })

  test('a comment is added, listed, and deleted by its author alone', async () => {
    const url = `/articles/${slug}/comments`
    const comment = { id: 1, body: 'Ripe', createdAt: time, updatedAt: time, author: author(false) }
    expect(await call(`POST ${url}`, 'writer', { comment: { body: 'Ripe' } })).toEqual([201, { comment }])
    expect(await call(`DELETE ${url}/1`, 'reader')).toEqual(refusal(403, 'comment', 'forbidden'))
    expect(await call(`GET ${url}`)).toEqual([200, { comments: [comment] }])
    expect(await call(`DELETE ${url}/1`, 'writer')).toEqual([204, ''])
    expect(await call(`DELETE ${url}/1`, 'writer')).toEqual(refusal(404, 'comment', 'not found'))
  })

  test('data and tokens outlast a killed process', async () => {
    await server.kill()
    await start()
    expect(fs.readdirSync(empty)).toEqual(['data'])
    expect(await call(`GET /articles/${slug}`, 'reader')).toEqual([200, article()])
    expect((await server.send('GET /health')).status).toBe(200)
  })

  test('an article is changed and deleted by its author alone', async () => {
    const [url, changes] = [`/articles/${slug}`, { body: 'Longer' }]
    for (const method of ['PUT', 'DELETE'])
      expect(await call(`${method} ${url}`, 'reader')).toEqual(refusal(403, 'article', 'forbidden'))
    expect(await call(`PUT ${url}`, 'writer', { article: changes })).toEqual([200, article(changes)])
    expect(await call(`DELETE ${url}`, 'writer')).toEqual([204, ''])
    expect(await call('GET /articles')).toEqual([200, { articles: [], articlesCount: 0 }])
  })

  const GUARDED = [
    'POST /profiles/x/follow',
    'DELETE /profiles/x/follow',
    'PUT /articles/x',
    'DELETE /articles/x',
    'POST /articles/x/favorite',
    'DELETE /articles/x/favorite',
    'POST /articles/x/comments',
    'DELETE /articles/x/comments/1',
  ]

  test.each([...GUARDED, 'GET /user', 'PUT /user', 'GET /articles/feed', 'POST /articles'])(
    '%s needs a token',
    async (line) => expect(await call(line)).toEqual(refusal(401, 'token', 'is missing')),
  )

  test.each([...GUARDED, 'GET /profiles/x', 'GET /articles/x', 'GET /articles/x/comments'])(
    '%s says what is missing',
    async (line) =>
      expect(await call(line, 'reader')).toEqual(
        refusal(404, line.includes('profiles') ? 'profile' : 'article', 'not found'),
      ),
  )
})
