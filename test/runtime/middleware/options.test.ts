import { expect, test, vi } from 'vitest'
import { defineService } from '../../../server/runtime/index.ts'
import * as builtIn from '../../../server/runtime/middleware/index.ts'
import type { RequestEvent } from '../../../server/runtime/request/event.ts'
import { behind, recorder } from './support.ts'

const untyped = builtIn as unknown as Record<string, (options: unknown) => unknown>

test.each([
  ['cors', { origin: '*' }, /no option "origin"\. Use origins, methods/],
  ['cors', { origins: undefined }, /origins: expected an origin/],
  ['cors', { origins: '*', credentials: true }, /With credentials/],
  ['cors', { origins: ['https://a.example', '*'], credentials: true }, /With credentials/],
  ['cors', { origins: ['null'], credentials: true }, /With credentials/],
  ['cors', { credentials: true }, /With credentials/],
  ['cors', { origins: 'https://a.example', credentials: true, exposeHeaders: ['*'] }, /exposeHeaders/],
  ['cors', { origins: ['https://a.example/app'] }, /"https:\/\/a.example\/app" is not an origin/],
  ['cors', { origins: ['localhost:5173'] }, /not an origin/],
  ['cors', { origins: ['a.example'] }, /not an origin/],
  ['cors', { origins: ['https://a*.example'] }, /not an origin/],
  ['cors', { origins: 'https://a.example,https://b.example' }, /not an origin/],
  ['cors', { methods: ['GET, POST'] }, /methods.0: expected one name/],
  ['cors', { maxAge: -1 }, /maxAge/],
  ['csrf', { origins: ['*'] }, /any site/],
  ['csrf', { origins: ['null'] }, /any site/],
  ['csrf', ['https://a.example'], /takes an object/],
  ['rateLimit', undefined, /takes an object/],
  ['rateLimit', { limit: 1 }, /window/],
  ['rateLimit', { limit: 1.5, window: 1 }, /limit/],
  ['rateLimit', { limit: 1, window: 0 }, /window/],
  ['rateLimit', { limit: 1, window: 1, key: 'ip' }, /key: expected a function/],
  ['rateLimit', { limit: 1, window: 1, store: {} }, /store: expected redisStore/],
  ['redisStore', 'redis://127.0.0.1', /client/],
  ['securityHeaders', { frameOptions: 'DENY' }, /no option "frameoptions".*x-frame-options/],
  ['securityHeaders', { 'x-frame-options': true }, /x-frame-options: expected a header value/],
  ['securityHeaders', { 'x-frame-options': 'a\0b' }, /x-frame-options: expected a header value/],
  ['requestId', { header: 'x-id' }, /no options/],
  ['requestLog', { level: 'debug' }, /no options/],
  ['bearerAuth', { token: 'x' }, /takes a function/],
])('%s(%j) is refused when it is made', (name, options, message) => {
  expect(() => untyped[name](options)).toThrow(message)
})

test.each([
  [() => ({ origins: '*', credentials: true }), /With credentials/],
  [async () => ({ origins: 'https://a.example' }), /not async/],
])("a function's wrong options fail every request", async (options, message) => {
  const { lines, record } = recorder()
  const { request } = await behind([record, untyped.cors(options)])
  expect([(await request('GET /')).status, (await request('GET /')).status]).toEqual([500, 500])
  expect(JSON.stringify(lines)).toMatch(message)
})

test("a function runs once for each app, with that app's config and services", async () => {
  const options = vi.fn(({ config, services }: RequestEvent) => ({
    'permissions-policy': `${config.name} ${String(services.word)}`,
  }))
  const shared = untyped.securityHeaders(options)
  for (const name of ['first', 'second']) {
    const word = { default: defineService({ start: () => name.toUpperCase() }) }
    const { request } = await behind(shared, { 'services/word.ts': word }, { config: { name } })
    await request('GET /')
    expect((await request('GET /')).headers.get('permissions-policy')).toBe(`${name} ${name.toUpperCase()}`)
  }
  expect(options).toHaveBeenCalledTimes(2)
})

test('none of them makes a synchronous request wait', async () => {
  const { bearerAuth, cors, csrf, rateLimit, requestId, requestLog, securityHeaders } = builtIn
  const { request } = await behind([
    (_: RequestEvent, next: () => unknown) => ({ status: (next() as Response).status }),
    requestId(),
    requestLog(),
    securityHeaders(),
    cors({ origins: () => true }),
    csrf(),
    rateLimit({ limit: 1, window: 1, key: () => 'k' }),
    bearerAuth(() => 'user'),
  ])
  const { body } = await request('GET /', { authorization: 'Bearer t', origin: 'https://a.example' })
  expect(body).toEqual({ status: 200 })
})
