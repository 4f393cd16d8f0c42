import fc from 'fast-check'
import { expect, test } from 'vitest'
import { clientBelow } from '../../../server/client/create-client.ts'
import { explain } from '../../../server/inspect/explain.ts'
import { openapi } from '../../../server/runtime/index.ts'
import { Router } from '../../../server/runtime/routing/router.ts'
import { ask } from '../../support/client.ts'
import { memoryApp, memorySource } from '../../support/memory.ts'

const where = ({ route, url }: { route: { path: string }; url: URL }) => [route.path, url.pathname]
const mounted = (request: Request) =>
  Response.json([request.url.replace('http://localhost', ''), request.headers.get('x-forwarded-prefix')])

const MODULES = {
  'routes/index.ts': { GET: where },
  'routes/items/[id].ts': { GET: where, trailingSlash: 'redirect' },
  'routes/legacy/_mount.ts': { default: mounted },
  'routes/_fallback.ts': { default: () => 'fallback' },
}
const below = (base: string, modules: Record<string, object> = MODULES) => memoryApp(modules, {}, { base })

test('routes keep their paths, and event.url is the whole URL', async () => {
  const app = await below('/apps/shop')
  for (const [path, route] of [
    ['/apps/shop', '/'],
    ['/apps/shop/', '/'],
    ['/apps/shop/items/1', '/items/[id]'],
  ])
    expect((await ask(app, `GET ${path}?a=1`)).body).toEqual([route, path])
  expect(await ask(app, 'GET /apps/sh%6Fp/items/1')).toMatchObject({ status: 200 })
  expect(await ask(app, 'GET /apps/shop/apps/shop')).toMatchObject({ status: 404, body: 'fallback' })
  expect(await ask(app, 'GET /apps/shop/../items/1')).toMatchObject({ status: 400 })
})

test('a URL outside the base is a 404 that only global middleware sees', async () => {
  const seen: number[] = []
  const app = await below('/apps/shop', { ...MODULES, 'middleware/count.ts': { default: () => void seen.push(1) } })
  const paths = [
    '/',
    '/items/1',
    '/apps',
    '/apps/shopping',
    '/apps%2Fshop',
    '/apps%2Fshop/',
    '/apps/Shop',
    '//apps/shop',
    '/%',
  ]
  for (const path of paths)
    expect(await ask(app, `GET ${path}`), path).toMatchObject({ status: 404, body: { code: 'NOT_FOUND' } })
  expect(seen).toHaveLength(paths.length)
})

test('any path answers below a base as it does without one', async () => {
  const [plain, based] = await Promise.all([below(''), below('/shop')])
  const segment = fc.constantFrom('', 'items', 'legacy', 'shop', '1', '..', '%', '%2F', 'a.test')
  await fc.assert(
    fc.asyncProperty(fc.array(segment, { maxLength: 4 }), async (segments) => {
      const path = `/${segments.join('/')}`
      const [one, other] = [await ask(plain, `GET ${path}`), await ask(based, `GET /shop${path}`)]
      const location = one.headers.get('location')
      expect([other.status, other.headers.get('location')]).toEqual([one.status, location && `/shop${location}`])
    }),
    { seed: 1, examples: [[['items', '1', '']]] },
  )
})

test('a mount gets the path below it, and the whole prefix', async () => {
  const app = await below('/apps/shop')
  expect((await ask(app, 'GET /apps/shop/legacy/a/b?c')).body).toEqual(['/a/b?c', '/apps/shop/legacy'])
  const whole = await below('/shop', { 'routes/_mount.ts': { default: mounted } })
  expect((await ask(whole, 'GET /shop')).body).toEqual(['/', '/shop'])
})

test("the base is OpenAPI's server, unless servers are given", async () => {
  const app = await below('/shop', {
    'routes/a.ts': { GET: openapi() },
    'routes/b.ts': { GET: openapi({ servers: ['https://a.test'] }) },
  })
  expect((await ask(app, 'GET /shop/a')).body).toMatchObject({ servers: [{ url: '/shop' }], paths: { '/a': {} } })
  expect((await ask(app, 'GET /shop/b')).body).toMatchObject({ servers: [{ url: 'https://a.test' }] })
})

test.for([
  [undefined, 'http://localhost/shop/a'],
  ['https://a.test', 'https://a.test/shop/a'],
  ['https://a.test/other/', 'https://a.test/other/a'],
])('a client with the baseUrl %s calls %s', async ([baseUrl, url]) => {
  const client = clientBelow('/shop', { baseUrl, fetch: (request) => Response.json(request.url) })
  expect(await (client.get as (path: string) => Promise<object>)('/a')).toMatchObject({ data: url })
})

test('explain takes a path without the base, or a whole URL with it', async () => {
  const source = memorySource({ 'routes/items/[id].ts': { GET: where } }, { base: '/shop' })
  const router = new Router(source, { body_limit: 1, trailing_slash: 'strict' })
  for (const [url, expected] of Object.entries({
    '/items/1': { outcome: 'route', params: { id: '1' } },
    'http://localhost/shop/items/1': { outcome: 'route', params: { id: '1' } },
    'http://localhost/items/1': { outcome: 'not-found', detail: 'The app is below /shop' },
    '/shop/items/1': { outcome: 'not-found', detail: 'Give the path without the base, /shop' },
  }))
    expect(await explain(router, 'public', 'GET', url), url).toMatchObject(expected)
})
