import { expect, test } from 'vitest'
import { conduit } from './conduit.ts'

const BLANK = "can't be blank"
const INVALID = 'is invalid'
const user = { username: 'reader', email: 'reader@example.com', password: 'fig in a pot' }
const article = { title: 'Pears', description: 'In short', body: 'At length' }

const CASES: [request: string, body: unknown, field: string, message: string][] = [
  ['POST /api/users', undefined, 'body', BLANK],
  ['POST /api/users', {}, 'user', BLANK],
  ...['username', 'email', 'password'].flatMap((field) =>
    ['', ' ', null, undefined].map((value): (typeof CASES)[number] => [
      'POST /api/users',
      { user: { ...user, [field]: value } },
      field,
      BLANK,
    ]),
  ),
  ['POST /api/users', { user: { ...user, username: 7 } }, 'username', INVALID],
  ['POST /api/users', { user: { ...user, username: '..' } }, 'username', INVALID],
  ['POST /api/users/login', { user: { ...user, email: 'reader@' } }, 'email', INVALID],
  ['PUT /api/user', { user: {} }, 'user', BLANK],
  ['PUT /api/user', { user: { email: null } }, 'email', BLANK],
  ['PUT /api/user', { user: { password: '7 chars' } }, 'password', 'is too short (minimum is 8 characters)'],
  ['POST /api/articles', { article: { ...article, body: '' } }, 'body', BLANK],
  ['POST /api/articles', { article: { ...article, title: 'a\0b' } }, 'title', INVALID],
  ['POST /api/articles', { article: { ...article, tagList: null } }, 'tagList', INVALID],
  ['POST /api/articles', { article: { ...article, tagList: ['pear', ''] } }, 'tagList', BLANK],
  ['GET /api/articles?limit=many', undefined, 'limit', INVALID],
  ['GET /api/articles/feed?offset=-1', undefined, 'offset', INVALID],
]

test('bad input is a 422 that names the field', async () => {
  const { app, signUp } = await conduit()
  const headers = { authorization: `Token ${(await signUp('writer')).token}`, 'content-type': 'application/json' }
  for (const [request, body, field, message] of CASES) {
    const [method, path] = request.split(' ')
    const response = await app.request(path, { method, headers, body: JSON.stringify(body) })
    expect
      .soft([response.status, await response.json()], `${request} ${JSON.stringify(body)}`)
      .toEqual([422, { errors: { body: [`${field} ${message}`], [field]: [message] } }])
  }
})

test.each([
  [404, '/api/nothing', {}],
  [405, '/api/tags', { method: 'POST' }],
  [415, '/api/users', { method: 'POST', body: 'text' }],
  [422, '/api/users', { method: 'POST', body: '{', headers: { 'content-type': 'application/json' } }],
])("the framework's own %i has the same shape", async (status, path, init) => {
  const response = await (await conduit()).app.request(path, init)
  expect([response.status, await response.json()]).toEqual([status, { errors: { body: [expect.any(String)] } }])
})
