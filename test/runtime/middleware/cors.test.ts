import { H3Event } from 'h3'
import { expect, test } from 'vitest'
import { reply } from '../../../server/runtime/index.ts'
import { bearerAuth, cors, type CorsOptions } from '../../../server/runtime/middleware/index.ts'
import { behind, headersOf } from './support.ts'

const APP = 'https://app.example'
const CORS = /^access-control-|^vary$/
const preflight = (origin: string) => ({
  origin,
  'access-control-request-method': 'PUT',
  'access-control-request-headers': 'authorization,x-a',
})

test.each<[CorsOptions['origins'], string, boolean]>([
  [APP, APP, true],
  [[APP], 'http://app.example', false],
  [[APP], `${APP}.other.example`, false],
  [[APP], `${APP}:8443`, false],
  [['HTTPS://App.Example:443/'], APP, true],
  [['https://bücher.example'], 'https://xn--bcher-kva.example', true],
  [['capacitor://localhost'], 'capacitor://localhost', true],
  [['https://*.app.example'], 'https://a.b.app.example', true],
  [['https://*.app.example'], APP, false],
  [['https://*.app.example'], 'https://a.appxexample', false],
  [['https://*.app.example'], 'https://a.app.example.other.example', false],
  [/^https:\/\/app\.example$/g, APP, true],
  [[/./], 'null', false],
  [() => true, 'null', false],
  [['null'], 'null', true],
  [[], APP, false],
  [async (origin) => origin === APP, APP, true],
  [async () => false, APP, false],
])('origins %o and the origin %s: %s', async (origins, origin, allowed) => {
  const { request } = await behind(cors({ origins }))
  const expected = allowed ? { 'access-control-allow-origin': origin, vary: 'Origin' } : { vary: 'Origin' }
  for (const line of ['GET /', 'POST /']) expect(headersOf(await request(line, { origin }), CORS)).toEqual(expected)
})

test('any origin gets one answer, which a cache may share', async () => {
  for (const middleware of [cors(), cors({ origins: '*' }), cors({ origins: [APP, '*'] })]) {
    const { request } = await behind(middleware)
    expect(headersOf(await request('GET /'), CORS)).toEqual({ 'access-control-allow-origin': '*' })
    expect((await request('OPTIONS /', preflight(APP))).headers.get('access-control-allow-origin')).toBe('*')
  }
})

test('cors without its call is named', () => {
  expect(() => cors(new H3Event(new Request('http://localhost/')) as never)).toThrow('Write `cors()`')
})

test('errors carry the headers, and `vary` adds up', async () => {
  const { request } = await behind(cors({ origins: [APP], credentials: true, exposeHeaders: ['etag', 'x-a'] }), {
    'routes/own.ts': { GET: () => reply(200, 'ok', { vary: 'Accept' }) },
  })
  for (const line of ['GET /fail', 'GET /nope', 'PUT /own']) {
    expect(headersOf(await request(line, { origin: APP }), CORS)).toEqual({
      'access-control-allow-origin': APP,
      'access-control-allow-credentials': 'true',
      'access-control-expose-headers': 'etag, x-a',
      vary: 'Origin',
    })
  }
  expect(headersOf(await request('GET /own'), CORS)).toEqual({ vary: 'Origin, Accept' })
})

test('a preflight is answered before a guard, and a plain OPTIONS is not', async () => {
  const { request } = await behind([cors({ origins: [APP], credentials: true, maxAge: 0 }), bearerAuth(() => false)])
  const allowed = await request('OPTIONS /', preflight(APP))
  expect(allowed.status).toBe(204)
  expect(headersOf(allowed, CORS)).toEqual({
    'access-control-allow-origin': APP,
    'access-control-allow-credentials': 'true',
    'access-control-allow-methods': 'GET,HEAD,POST,PUT,PATCH,DELETE',
    'access-control-allow-headers': 'authorization,x-a',
    'access-control-max-age': '0',
    vary: 'origin, access-control-request-headers',
  })
  const refused = await request('OPTIONS /', preflight('https://other.example'))
  expect([refused.status, headersOf(refused, CORS)]).toEqual([204, { vary: 'Origin' }])
  expect((await request('OPTIONS /', { origin: APP })).status).toBe(401)
})

test.each<[CorsOptions, string, string | null]>([
  [{ methods: ['get', 'put'], headers: ['x-a', 'x-b'] }, 'GET,PUT', 'x-a,x-b'],
  [{ methods: '*', headers: '*', credentials: true }, 'PUT', 'authorization,x-a'],
  [{ methods: ['*'], headers: [] }, '*', null],
])('a preflight under %j', async (options, methods, allowedHeaders) => {
  const { request } = await behind(cors({ origins: APP, ...options }))
  const { headers } = await request('OPTIONS /', preflight(APP))
  expect(headers.get('access-control-allow-methods')).toBe(methods)
  expect(headers.get('access-control-allow-headers')).toBe(allowedHeaders)
})
