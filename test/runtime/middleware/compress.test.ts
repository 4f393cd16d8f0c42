import http from 'node:http'
import zlib from 'node:zlib'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { reply } from '../../../server/runtime/index.ts'
import { compress, etag } from '../../../server/runtime/middleware/index.ts'
import type { RequestEvent } from '../../../server/runtime/request/event.ts'
import { send } from '../../support/client.ts'
import { behind, headersOf, textOf } from './support.ts'

const LONG = 'pear '.repeat(400)
const GZIP = { 'accept-encoding': 'gzip' }
const PLAIN = { 'content-type': 'text/plain' }

const serving = (middleware: unknown, handler: (event: RequestEvent) => unknown) =>
  behind(middleware, { 'routes/a.ts': { default: handler } })

describe('compress', () => {
  test.for([
    ['gzip, deflate, br', 'br'],
    ['br;q=0.2, GZip;q=0.3', 'gzip'],
    ['*', 'br'],
    ['br;q=0, *', 'gzip'],
    ['gzip;q=0.5, identity', null],
    ['gzip;q=0', null],
    ['zstd', null],
    ['', null],
  ] as const)('%j gets %s, and Vary', async ([accepted, encoding]) => {
    const { request } = await serving(compress(), () => ({ LONG }))
    const result = await request('GET /a', { 'accept-encoding': accepted })
    expect([result.headers.get('content-encoding'), textOf(result)]).toEqual([encoding, JSON.stringify({ LONG })])
    expect(headersOf(result, /vary|length/)).toEqual({
      vary: 'Accept-Encoding',
      'content-length': String(result.bytes.length),
    })
  })

  test.for<[string, (event: RequestEvent) => unknown, boolean]>([
    ['1,024 bytes in fewer letters', () => 'é'.repeat(512), true],
    ['1,023 bytes', () => 'e'.repeat(1023), false],
    ['a megabyte', () => LONG.repeat(500), true],
    ['an error', () => reply(404, LONG), true],
    ['SVG as bytes', () => reply(200, Buffer.from(LONG), { 'content-type': 'Image/SVG+XML; charset=utf-8' }), true],
    ['a short stream', () => new Response('hi', { headers: { 'content-length': '2' } }), true],
    ['an empty stream', () => new Blob([], { type: 'text/plain' }), true],
    ['other bytes', () => Buffer.from(LONG), false],
    ['a range', () => reply(206, LONG), false],
    ['no-transform', () => reply(200, LONG, { 'cache-control': 'max-age=1,No-Transform' }), false],
    [
      "no-transform on Node's response",
      (event) => (event.runtime!.node!.res!.setHeader('cache-control', 'no-transform'), LONG),
      false,
    ],
    ['an event stream', () => new Response(LONG, { headers: { 'content-type': 'text/event-stream' } }), false],
  ])('%s', async ([, handler, isCompressed]) => {
    const { url } = await (await serving([compress(), compress()], handler)).app.listen()
    const [plain, result] = [await send(url, 'GET /a'), await send(url, 'GET /a', { headers: GZIP })]
    expect([result.headers.has('content-encoding'), textOf(result) === plain.text]).toEqual([isCompressed, true])
    const head = await send(url, 'HEAD /a', { headers: GZIP })
    expect(headersOf(head, /^content-/)).toEqual(headersOf(result, /^content-/))
  })

  test('the threshold is an option, and staged headers follow the new content', async () => {
    const { request } = await serving(compress({ threshold: 2 }), ({ res }) => {
      for (const [name, value] of Object.entries({ etag: '"1"', vary: 'Origin', 'content-length': '2' }))
        res.headers.set(name, value)
      return 'hi'
    })
    expect(headersOf(await request('GET /a', GZIP), /etag|vary|length/)).toEqual({
      etag: 'W/"1"',
      vary: 'Origin, Accept-Encoding',
      'content-length': '22',
    })
    expect(() => compress({ threshold: -1 })).toThrow('threshold')
  })

  test('any chunks arrive as they were', async () => {
    let chunks: string[] = []
    const { request } = await serving(compress(), () =>
      reply(
        200,
        new ReadableStream({ start: (out) => (chunks.forEach((one) => out.enqueue(one)), out.close()) }),
        PLAIN,
      ),
    )
    const texts = fc.array(fc.oneof(fc.string({ unit: 'grapheme' }), fc.constantFrom('', LONG.repeat(40))))
    await fc.assert(
      fc.asyncProperty(texts, fc.constantFrom('br', 'gzip'), async (given, encoding) => {
        chunks = given
        expect(textOf(await request('GET /a', { 'accept-encoding': encoding }))).toBe(given.join(''))
      }),
      { seed: 17, numRuns: 40 },
    )
  })

  test.for([
    ['gzip', zlib.createGunzip],
    ['br', zlib.createBrotliDecompress],
  ] as const)('%s holds no chunk back, and passes on a failure and a departure', async ([encoding, decoder]) => {
    let source!: ReadableStreamDefaultController
    let isCancelled = false
    const { app } = await serving([etag(), compress()], () =>
      reply(
        200,
        new ReadableStream({ start: (out) => (source = out), cancel: () => void (isCancelled = true) }),
        PLAIN,
      ),
    )
    const { url } = await app.listen()
    const open = () =>
      new Promise<http.IncomingMessage>((resolve) =>
        http.get(`${url}/a`, { agent: false, headers: { 'accept-encoding': encoding } }, resolve),
      )

    const response = await open()
    let seen = ''
    response.pipe(decoder()).on('data', (chunk) => (seen += chunk))
    for (const letter of 'abc') {
      source.enqueue(Buffer.from(letter))
      await expect.poll(() => seen.at(-1)).toBe(letter)
    }
    response.destroy()
    await expect.poll(() => isCancelled).toBe(true)

    const broken = await open()
    source.error(new Error('broken'))
    await expect(broken.toArray()).rejects.toThrow('aborted')
  })
})

describe('etag', () => {
  test('a client that has the content gets a 304', async () => {
    const { request } = await serving(etag(), ({ query }) => query)
    const tag = (await request('GET /a?n=1')).headers.get('etag')!
    expect(tag).toMatch(/^W\/"[\w-]+"$/)
    const statusOf = async (line: string, held: string) => (await request(line, { 'if-none-match': held })).status
    for (const held of [tag, tag.slice(2), `"a,b" , ${tag}`, '*'])
      expect([await statusOf('GET /a?n=1', held), await statusOf('HEAD /a?n=1', held)]).toEqual([304, 304])
    expect([await statusOf('GET /a?n=2', tag), await statusOf('GET /a?n=1', '"a,*,b"')]).toEqual([200, 200])
    expect([await statusOf('PUT /a?n=1', tag), await statusOf('GET /nope', '*')]).toEqual([200, 404])
  })

  test('a stream gets no tag, but its own is honoured and the stream freed', async () => {
    let isCancelled = false
    const { app, request } = await serving(etag(), ({ query }) =>
      reply(200, new ReadableStream({ cancel: () => void (isCancelled = true) }), query as HeadersInit),
    )
    expect((await request('GET /a?etag=v1', { 'if-none-match': 'v1' })).status).toBe(304)
    expect(isCancelled).toBe(true)
    const response = await app.request('/a', { headers: { 'if-none-match': '*' } })
    expect([response.status, response.headers.get('etag')]).toEqual([200, null])
  })

  test.for([
    ['inside', [compress(), etag()]],
    ['outside', [etag(), compress()]],
  ] as const)('%s compress(), a 304 has the headers of the 200', async ([, middleware]) => {
    const { request } = await serving(middleware, ({ res, url }) => {
      res.headers.append('set-cookie', 'a=1')
      return reply(200, url.pathname.repeat(Number(url.searchParams.get('n'))), {
        etag: url.searchParams.get('etag') ?? undefined!,
        'set-cookie': 'b=2',
        'cache-control': 'max-age=5',
      })
    })
    for (const query of ['n=1', 'n=999', 'n=1&etag="own"', 'n=999&etag="own"']) {
      for (const headers of [GZIP, {}]) {
        const full = await request(`GET /a?${query}`, headers)
        const unchanged = await request(`GET /a?${query}`, { ...headers, 'if-none-match': full.headers.get('etag')! })
        expect([unchanged.status, unchanged.text]).toEqual([304, ''])
        expect([...unchanged.headers]).toEqual([...full.headers].filter(([name]) => !name.startsWith('content-')))
      }
    }
  })
})
