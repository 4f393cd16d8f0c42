import { handleCors, HTTPError, setCookie } from 'h3'
import { expect, test } from 'vitest'
import { AppError, reply } from '../../../server/runtime/index.ts'
import { ask } from '../../support/client.ts'
import { memoryApp } from '../../support/memory.ts'

const throws = (error: unknown) => () => {
  throw error
}
const answer = async (GET: unknown) =>
  ask(await memoryApp({ 'routes/index.ts': { GET } }), 'GET /', { headers: { origin: 'http://a.test' } })
const INTERNAL = { status: 500, code: 'INTERNAL_SERVER_ERROR', message: 'Internal server error' }

test.each<[unknown, object]>([
  [AppError.notFound('Gone').withSource(new Error('secret')), { status: 404, code: 'NOT_FOUND', message: 'Gone' }],
  [new AppError(402, 'PAY', 'Pay').withDetails([0]), { status: 402, code: 'PAY', message: 'Pay', details: [0] }],
  [
    AppError.badRequest('No').withDetails({ toJSON: () => JSON.parse('') }),
    { status: 400, code: 'BAD_REQUEST', message: 'No' },
  ],
  [
    AppError.badRequest('No').withDetails({ big: 1n }),
    { status: 400, code: 'BAD_REQUEST', message: 'No', details: { big: '1' } },
  ],
  [
    new HTTPError({ status: 429, message: 'Slow', data: { n: 1 } }),
    { status: 429, code: 'TOO_MANY_REQUESTS', message: 'Slow', details: { n: 1 } },
  ],
  [new HTTPError({ status: 418, message: 'secret', unhandled: true }), INTERNAL],
  [Object.assign(new Error('secret'), { name: 'HTTPError', status: 401 }), INTERNAL],
  [{ status: 400, message: 'secret' }, INTERNAL],
  ['secret', INTERNAL],
  [undefined, INTERNAL],
  [null, INTERNAL],
])('throwing %o', async (thrown, body) => {
  for (const handler of [throws(thrown), () => Promise.reject(thrown)])
    expect((await answer(handler)).body).toEqual(body)
})

test('an error keeps staged headers, but for those of the abandoned body', async () => {
  const { headers } = await answer((event) => {
    handleCors(event, { origin: ['http://a.test'] })
    setCookie(event, 'a', '1')
    event.res.status = 201
    const staged = {
      'content-type': 'image/png',
      etag: '"a"',
      'content-encoding': 'br',
      'cache-control': 'max-age=9',
      'content-security-policy': 'sandbox',
    }
    for (const [name, value] of Object.entries(staged)) event.res.headers.set(name, value)
    throw new HTTPError({ status: 503, headers: { 'retry-after': '5' } })
  })
  expect(Object.fromEntries(headers)).toEqual({
    'access-control-allow-origin': 'http://a.test',
    'access-control-expose-headers': '*',
    'cache-control': 'no-store',
    'content-length': expect.any(String),
    'content-security-policy': 'sandbox',
    'content-type': 'application/json; charset=utf-8',
    'retry-after': '5',
    'set-cookie': 'a=1; Path=/',
    vary: 'origin',
  })
})

test('the nearest _error of the throwing file answers, and passes on by returning nothing or throwing', async () => {
  const fails = (name: string) => ({
    default: (event) => (event.url.search === `?${name}` ? Promise.reject(AppError.conflict(name)) : undefined),
  })
  const inner = {
    pass: () => undefined,
    throw: throws(new Error('broken handler')),
    reply: () => reply(200, 'recovered'),
  }
  const app = await memoryApp({
    'middleware/a.ts': fails('global'),
    'routes/_error.ts': { default: (error) => ({ by: 'root', code: error.code }) },
    'routes/_middleware.ts': fails('outer'),
    'routes/a/_error.ts': { default: async (error) => (inner[error.message] ?? (() => ({ by: 'a' })))() },
    'routes/a/_middleware.ts': fails('own'),
    'routes/a/[how].ts': { GET: (event) => Promise.reject(AppError.conflict(event.params.how)) },
  })
  const rows: [string, number, unknown][] = [
    ['GET /a/x', 409, { by: 'a' }],
    ['GET /a/x?own', 409, { by: 'a' }],
    ['PUT /a/x', 405, { by: 'a' }],
    ['GET /a/reply', 200, 'recovered'],
    ...['/a/x?outer', '/a/x?global', '/a/pass', '/a/throw'].map((path): [string, number, unknown] => [
      `GET ${path}`,
      409,
      { by: 'root', code: 'CONFLICT' },
    ]),
    ['GET /a/x/nope', 404, { by: 'root', code: 'NOT_FOUND' }],
  ]
  for (const [line, status, body] of rows) expect(await ask(app, line), line).toMatchObject({ status, body })
})

test('a source is never sent, even by an _error that returns or spreads the error', async () => {
  const app = await memoryApp({
    'routes/_error.ts': { default: (error, event) => (event.url.search ? { ...error } : { error }) },
    'routes/index.ts': { GET: throws(Object.assign(new Error('secret'), { detail: 'secret' })) },
  })
  for (const line of ['GET /', 'GET /?spread'])
    expect((await ask(app, line)).text).toMatch(/^(?!.*secret).*INTERNAL_SERVER_ERROR/)
})

test('an AppError needs an error status', () => {
  expect(() => new AppError(200, 'OK', 'Fine')).toThrow('400 to 599')
})
