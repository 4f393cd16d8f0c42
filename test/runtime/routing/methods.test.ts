import { H3, defineHandler } from 'h3'
import { Hono } from 'hono'
import { expect, test } from 'vitest'
import { ask, send } from '../../support/client.ts'
import { memoryApp } from '../../support/memory.ts'

const signs = (name: string) => ({ default: (event) => void event.res.headers.append('x-chain', name) })

test('the path picks the route, and then the method picks the handler', async () => {
  const app = await memoryApp({
    'routes/a.ts': { GET: () => 'été', DELETE: () => {} },
    'routes/any.ts': { POST: () => 'post', default: (event) => event.req.method },
    'routes/[one].get.ts': { GET: (event) => event.params },
    'routes/[other].put.ts': { default: (event) => event.params },
    'routes/_fallback.ts': { default: () => 'fallback' },
  })
  const wrong = await ask(app, 'PUT /a')
  expect(wrong).toMatchObject({ status: 405, body: { code: 'METHOD_NOT_ALLOWED' } })
  expect(wrong.headers.get('allow')).toBe('GET, HEAD, DELETE, OPTIONS')
  expect((await ask(app, 'PROPFIND /a')).status).toBe(405)
  expect((await ask(app, 'OPTIONS /x')).headers.get('allow')).toBe('GET, HEAD, PUT, OPTIONS')
  const head = await ask(app, 'HEAD /a')
  expect([head.text, head.headers.get('content-length')]).toEqual(['', '5'])
  for (const method of ['OPTIONS', 'PROPFIND']) expect((await ask(app, `${method} /any`)).text).toBe(method)
  expect((await ask(app, 'GET /x')).body).toEqual({ one: 'x' })
  expect((await ask(app, 'PUT /x')).body).toEqual({ other: 'x' })
})

test('a 405 runs the middleware that all files of the URL share', async () => {
  const app = await memoryApp({
    'routes/(all)/_middleware.ts': signs('all'),
    'routes/(all)/a.get.ts': { default: () => 1 },
    'routes/(all)/(staff)/_middleware.ts': signs('staff'),
    'routes/(all)/(staff)/a.post.ts': { default: () => 1 },
  })
  for (const [method, chain] of [
    ['POST', 'all, staff'],
    ['PUT', 'all'],
    ['OPTIONS', 'all'],
  ]) {
    expect((await ask(app, `${method} /a`)).headers.get('x-chain')).toBe(chain)
  }
})

test.each([
  ['routes/a.ts', { get: () => 1 }],
  ['routes/a.ts', { GET: 'text' }],
  ['routes/a.get.ts', { POST: () => 1 }],
  ['routes/a.get.ts', { GET: () => 1, default: () => 1 }],
  ['routes/a/_fallback.ts', { GET: () => 1 }],
  ['routes/a/_mount.ts', { default: {} }],
  ['routes/_middleware.ts', { default: (_req, _res, _next) => {} }],
  ['routes/_middleware.ts', { guard: () => {} }],
  ['routes/_middleware.ts', { default: [() => {}, undefined] }],
])('%s with the exports %o is a 500', async (file, module) => {
  const app = await memoryApp(
    file.includes('_middleware') ? { [file]: module, 'routes/a.ts': { GET: () => 1 } } : { [file]: module },
  )
  expect((await ask(app, 'GET /a')).status).toBe(500)
})

test('a mount sees the URL without its prefix, and a fetch object the whole of it', async () => {
  const describe = async (request: Request) => {
    const copy = new Request(request)
    return Response.json([
      copy.url.replace(/^.*?\/\/[^/]+/, ''),
      copy.headers.get('x-forwarded-prefix'),
      await copy.text(),
    ])
  }
  const app = await memoryApp({
    'routes/[t]/fn/_mount.ts': { default: describe },
    'routes/hono/_mount.ts': { default: new Hono().all('*', (c) => describe(c.req.raw)) },
    'routes/h3/_mount.ts': { default: new H3().all('/**', (event) => describe(event.req)) },
    'routes/handler/_mount.ts': { default: defineHandler((event) => event.url.pathname) },
    'routes/object.ts': { default: { fetch: describe } },
  })
  const { url } = await app.listen()
  const post = async (path: string) =>
    (await send(url, `POST ${path}`, { body: 'hi', headers: { 'x-forwarded-prefix': '/sent' } })).body
  expect(await post('/a%2Fb/fn/x%2Fy/?q=%20')).toEqual(['/x%2Fy/?q=%20', '/a%2Fb/fn', 'hi'])
  expect(await post('/hono')).toEqual(['/', '/hono', 'hi'])
  expect(await post('/h3/')).toEqual(['/', '/h3', 'hi'])
  expect(await post('/hono//example.test')).toEqual(['//example.test', '/hono', 'hi'])
  expect(await post('/handler/x')).toBe('/x')
  expect(await post('/object?q')).toEqual(['/object?q', '/sent', 'hi'])
})
