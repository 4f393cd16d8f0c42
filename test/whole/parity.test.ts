import { brotliDecompressSync, gunzipSync } from 'node:zlib'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { Fixture, MODES } from '../support/fixture.ts'

const STYLES = 'body { color: green }\n'.repeat(100)
const named = (name: string) => `export default (event) => ({ name: '${name}', params: event.params })`

const FILES = {
  'middleware/stamp.ts': `export default (event) => void event.res.headers.append('x-chain', 'global')`,
  'services/counter.ts': `import { defineService } from 'espalier'\nexport default defineService({ start: () => ({ count: 0 }) })`,
  'config/default.yaml': 'name: parity\nserver:\n  body_limit: 1000\n',
  'routes/index.ts': 'export const GET = ({ config, services }) => [config.name, ++services.counter.count]',
  'routes/[slug].get.ts': named('slug'),
  'routes/%5Fa b/it\'s "é" 100%.ts': named('odd name'),
  'routes/files/[...rest].ts': named('files'),
  'routes/api/_fallback.ts': named('api'),
  'routes/api/_middleware.ts': `import { middleware } from './$_middleware'
    export default middleware((event, next) => (event.res.headers.append('x-chain', 'api'), next({ user: 'ada' })))`,
  'routes/api/_error.ts': `export default (error) => (error.status === 409 ? { conflict: error.message } : undefined)`,
  'routes/api/items/[id].ts': `import { AppError, reply } from 'espalier'
    import { setCookie } from 'h3'
    import { z } from 'zod'
    import { route } from './$[id]'
    export const PUT = route({ params: z.object({ id: z.number() }), body: z.object({ text: z.string() }) }, (event) => {
      setCookie(event, 'a', '1')
      setCookie(event, 'b', '2')
      if (event.params.id === 0) throw AppError.conflict('Taken')
      return reply(201, { ...event.params, ...event.body, ...event.locals })
    })`,
  'routes/events.ts': `import { EventStream } from 'h3'
    export function GET(event) {
      const stream = new EventStream(event)
      void stream.push('one').then(() => stream.close())
      return stream
    }`,
  'routes/old/_mount.ts': 'export default (request) => new Response(new URL(request.url).pathname)',
  'public/site.css': STYLES,
  'public/empty.txt': '',
  'public/a b/é#.ico': 'icon',
  'public/api/open.json': '{}',
  'public/.secret': 'hidden',
}

describe.each(MODES)('%s', (mode) => {
  const app = new Fixture(FILES, "it's (a) [b]/app")
  let send: Awaited<ReturnType<Fixture['serve']>>
  beforeAll(async () => void (send = await app.serve(mode)))
  afterAll(() => app.dispose())

  test('config and services reach a handler', async () => {
    expect([(await send('GET /')).body, (await send('GET /')).body]).toEqual([
      ['parity', 1],
      ['parity', 2],
    ])
  })

  test.each([
    ['GET /vite.config.ts', 200, { name: 'slug' }],
    ['GET /@vite', 200, { name: 'slug' }],
    ['GET /__open-in-editor?file=x', 200, { name: 'slug' }],
    ["GET /_a%20b/it's%20%22%C3%A9%22%2010" + '0%25', 200, { name: 'odd name' }],
    ['GET /files/a.css?import&raw', 200, { params: { rest: 'a.css' } }],
    ['DELETE /api/', 404, { name: 'api' }],
    ['GET /a/b', 404, { code: 'NOT_FOUND' }],
    ['GET /_espalier/routes/index.ts', 404, { code: 'NOT_FOUND' }],
    ['POST /site.css', 405, { code: 'METHOD_NOT_ALLOWED' }],
    ['GET /files/%ZZ', 400, { code: 'BAD_REQUEST' }],
    ['GET /.secret', 200, { name: 'slug' }],
    ['GET /api%2Fopen.json', 200, { name: 'slug' }],
    ['GET /old/a/b', 200, '/a/b'],
    ['GET /events', 200, 'data: one\n\n'],
    ['GET /empty.txt', 200, ''],
  ])('%s is a %d', async (line, status, body) => {
    const result = await send(line, { headers: { accept: 'text/x-vite-ping, */*' } })
    expect(result).toMatchObject({ status, body })
    expect(result.headers.get('x-chain')).toMatch(/^global/)
  })

  test('input, locals, cookies and errors', async () => {
    const created = await send('PUT /api/items/7', { json: { text: 'a' } })
    expect(created).toMatchObject({ status: 201, body: { id: 7, text: 'a', user: 'ada' } })
    const refused = await send('PUT /api/items/0', { json: { text: 'a' } })
    expect(refused).toMatchObject({ status: 409, body: { conflict: 'Taken' } })
    for (const { headers } of [created, refused])
      expect([headers.get('x-chain'), headers.getSetCookie().length]).toEqual(['global, api', 2])
    expect((await send('PUT /api/items/x', { json: {} })).body).toMatchObject({
      details: { errors: [{ in: 'params' }, { in: 'body' }] },
    })
    expect((await send('PUT /api/items/7', { json: { text: 'a'.repeat(1000) } })).status).toBe(413)
  })

  test("a preflight is the app's to answer", async () => {
    const { status, headers } = await send('OPTIONS /', {
      headers: { origin: 'http://localhost:1', 'access-control-request-method': 'PUT' },
    })
    expect([status, headers.get('allow'), headers.get('access-control-allow-origin')]).toEqual([
      204,
      'GET, HEAD, OPTIONS',
      null,
    ])
  })

  test('public files have a type, pass no folder middleware, and answer conditions and ranges', async () => {
    expect((await send('GET /a%20b/%C3%A9%23.ico')).headers.get('content-type')).toBe('image/x-icon')
    expect((await send('GET /api/open.json')).headers.get('x-chain')).toBe('global')
    const { headers } = await send('HEAD /site.css')
    expect(Object.fromEntries(headers)).toMatchObject({
      'content-type': 'text/css; charset=utf-8',
      'content-length': String(STYLES.length),
    })

    const get = (sent: Record<string, string>) => send('GET /site.css', { headers: sent })
    expect((await get({ 'if-none-match': `"other", W/${headers.get('etag')}` })).status).toBe(304)
    expect((await get({ 'if-modified-since': headers.get('last-modified')! })).status).toBe(304)
    expect(await get({ range: 'bytes=0-3', 'accept-encoding': 'br' })).toMatchObject({ status: 206, text: 'body' })
    expect(await get({ range: 'bytes=-2' })).toMatchObject({ status: 206, text: '}\n' })
    expect((await get({ range: 'bytes=0-3', 'if-range': '"old"' })).status).toBe(200)
    expect((await get({ range: 'bytes=9999-' })).headers.get('content-range')).toBe(`bytes */${STYLES.length}`)
  })

  test.each([
    ['gzip, br', 'br', brotliDecompressSync],
    ['br;q=0, *', 'gzip', gunzipSync],
    ['identity', null, (bytes: Buffer) => bytes],
  ])('accept-encoding %s gets %s', async (accepted, encoding, decode) => {
    const { headers, bytes } = await send('GET /site.css', { headers: { 'accept-encoding': accepted } })
    expect([headers.get('content-encoding'), headers.get('vary'), String(decode(bytes))]).toEqual([
      encoding,
      'Accept-Encoding',
      STYLES,
    ])
  })
})
