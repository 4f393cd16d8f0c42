import { randomBytes } from 'node:crypto'
import fs from 'node:fs'
import { PassThrough, Readable } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import zlib from 'node:zlib'
import fc from 'fast-check'
import { fromNodeHandler, redirect, setCookie } from 'h3'
import { describe, expect, test, vi } from 'vitest'
import { reply } from '../../../server/runtime/index.ts'
import { encodingTest } from '../../../server/runtime/request/encoded.ts'
import type { Init } from '../../support/client.ts'
import { PATIENT } from '../../support/sources.ts'
import { only, served, upstream, WAYS } from './support.ts'

const WORDS = 'some words, '.repeat(300)
const ENCODERS = { gzip: zlib.gzipSync, br: zlib.brotliCompressSync, deflate: zlib.deflateSync }
const throwing = (value: unknown) => () => Promise.reject(value)

/** A `Response` as a ponyfill makes it: the same members, and no relation. */
function ponyfill(body: unknown) {
  const headers = Object.assign(new Map([['set-cookie', 'a=1, b=2']]), {
    raw: () => ({ 'set-cookie': ['a=1', 'b=2'] }),
  })
  return new (class {
    status = 201
    headers = headers
    body = body
    arrayBuffer = async () => new TextEncoder().encode('aé').buffer
  })()
}

describe.each(WAYS)('%s', (way) => {
  const answer = async (handler: unknown, init?: Init, line = 'GET /') =>
    (await served(way, only(handler))).request(line, init)

  test.each<[string, () => unknown]>([
    ['a Node stream', () => Readable.from(['a', 'é'])],
    ['a stream of its own class', () => ({ getReader: () => new Blob(['aé']).stream().getReader() })],
    ['bytes', () => Buffer.from('aé')],
    ['no stream at all', () => undefined],
  ])('a Response of another class is sent, with %s', async (_, body) => {
    const { status, text, headers } = await answer(() => ponyfill(body()))
    expect([status, text, headers.getSetCookie()]).toEqual([201, 'aé', ['a=1', 'b=2']])
  })

  test.each<[string, () => unknown]>([
    ['a Node stream in text mode', () => new PassThrough({ encoding: 'utf8' }).end('aé')],
    ['a Node stream in object mode', () => Readable.from(['', 'a', new TextEncoder().encode('é')])],
    ['something with only a pipe', () => ({ pipe: (to) => to.end('aé') })],
    [
      'an async generator',
      async function* () {
        yield* ['a', Buffer.from('é')]
      },
    ],
    [
      'an async iterable',
      () => ({
        async *[Symbol.asyncIterator]() {
          yield 'aé'
        },
      }),
    ],
  ])('%s is streamed', async (_, handler) => {
    expect(await answer(handler)).toMatchObject({ status: 200, text: 'aé' })
  })

  test("an SDK's page of results is still data", async () => {
    const page = {
      data: [1],
      async *[Symbol.asyncIterator]() {
        yield* this.data
      },
    }
    expect((await answer(() => page)).body).toEqual({ data: [1] })
  })

  test.each<[string, () => unknown]>([
    ['a missing file', () => fs.createReadStream('/no/such/file')],
    ['a stream that was destroyed', () => new PassThrough().destroy()],
    ['a stream of objects', () => Readable.from([{}])],
    ['a reply around one', () => reply(200, fs.createReadStream('/no/such/file'), { etag: '"a"' })],
  ])('%s is a 500 that middleware and _error see', async (_, handler) => {
    const { request } = await served(way, {
      'middleware/a.ts': {
        default: async (_event, next) => {
          const { headers, status } = await next()
          headers.set('x-saw', status)
        },
      },
      'routes/_error.ts': { default: ({ code }) => code },
      ...only(handler),
    })
    const { status, text, headers } = await request('GET /')
    expect([status, text, headers.get('x-saw'), headers.get('etag')]).toEqual([
      500,
      'INTERNAL_SERVER_ERROR',
      '500',
      null,
    ])
  })

  test.each([
    ['after a second', {}],
    ['at once for an event stream', { 'content-type': 'text/event-stream' }],
  ])('the head of a silent Node stream is sent %s', async (_, headers) => {
    const silent = new PassThrough()
    const sawAnswer = vi.fn<(isPromise: boolean) => void>()
    const watch = (_event, next) => (sawAnswer(next() instanceof Promise), next())
    const { app, url } = await served(way, {
      'middleware/a.ts': { default: watch },
      ...only(() => reply(200, silent, headers)),
    })
    const response = await (url ? fetch(url) : app.request('/'))
    silent.end('late')
    expect([await response.text(), sawAnswer.mock.calls]).toEqual(['late', [[!('content-type' in headers)]]])
  })

  test.each([
    [{ range: 'bytes=2-4' }, 206, '234', 'bytes 2-4/10'],
    [{ range: 'bytes=-2' }, 206, '89', 'bytes 8-9/10'],
    [{ range: 'bytes=8-', 'if-range': '"v1"' }, 206, '89', 'bytes 8-9/10'],
    [{ range: 'bytes=8-', 'if-range': '"v0"' }, 200, '0123456789', null],
    [{ range: 'bytes=0-1,4-5' }, 200, '0123456789', null],
    [{ range: 'bytes=10-' }, 416, expect.stringContaining('RANGE_NOT_SATISFIABLE'), 'bytes */10'],
  ] as [Record<string, string>, number, string, string][])('a File to %j', async (headers, status, text, range) => {
    const result = await answer(() => reply(200, new File(['0123456789'], 'a.mp4'), { etag: '"v1"' }), { headers })
    expect([result.status, result.text, result.headers.get('content-range')]).toEqual([status, text, range])
  })

  describe.each(Object.entries(ENCODERS))('%s', (name, encode) => {
    const bytes = encode(WORDS)
    const headers = { 'content-encoding': name, 'content-length': String(bytes.length) }

    test.each<[string, (response: Response) => unknown]>([
      ['as it is', (response) => response],
      ['rebuilt', (response) => new Response(response.body, response)],
      ['rebuilt from its bytes', async (response) => new Response(await response.arrayBuffer(), response)],
      ['as a reply', async (response) => reply(200, await response.text(), response.headers)],
    ])('an upstream response that fetch has decoded, %s, loses its encoding', async (_, pass) => {
      const url = await upstream((_req, res) => res.writeHead(200, headers).end(bytes))
      const result = await answer(async () => pass(await fetch(url)))
      expect([result.text, result.headers.get('content-encoding')]).toEqual([WORDS, null])
    })

    test.each<[string, () => unknown]>([
      ['bytes', () => reply(200, bytes, headers)],
      ['a Response', () => new Response(bytes, { headers })],
      ['a stream, byte by byte', () => reply(200, Readable.from([...bytes].map((byte) => Buffer.of(byte))), headers)],
    ])('what the app encoded itself, as %s, is untouched', async (_, handler) => {
      const result = await answer(handler)
      expect([result.bytes, Object.fromEntries(result.headers)]).toEqual([bytes, expect.objectContaining(headers)])
    })
  })

  test('forwarded zstd agrees with its header, whether or not fetch decodes it', async () => {
    const frame = Buffer.from('28b52ffd20021100006869', 'hex')
    const url = await upstream((_, res) => res.writeHead(200, { 'content-encoding': 'zstd' }).end(frame))
    const { bytes, headers } = await answer(() => fetch(url))
    expect(bytes).toEqual(headers.get('content-encoding') === 'zstd' ? frame : Buffer.from('hi'))
  })

  test.each([
    redirect('/in', 303),
    reply(303, undefined, { location: '/in' }),
    new Response(null, { status: 303, headers: { location: '/in' } }),
  ])('a thrown redirect is as if it had been returned (%#)', async (thrown) => {
    const watch = async (event, next) => (
      setCookie(event, 'a', '1'),
      (await next.orThrow()).headers.set('x-error', String(event.error))
    )
    const { request } = await served(way, {
      'middleware/a.ts': { default: watch },
      'routes/_error.ts': { default: ({ status }) => (status === 404 ? throwing(thrown)() : 'wrong') },
      'routes/guarded/_middleware.ts': { default: throwing(thrown) },
      'routes/guarded/index.ts': { GET: () => 'secret' },
      ...only(throwing(thrown)),
    })
    for (const path of ['/', '/guarded']) {
      const { status, headers } = await request(`GET ${path}`)
      expect([
        status,
        ...['location', 'set-cookie', 'x-error', 'cache-control'].map((name) => headers.get(name)),
      ]).toEqual([303, '/in', 'a=1; Path=/', 'undefined', null])
    }
    expect((await request('GET /nowhere')).status).toBe(303)
  })

  test.each([
    ['/café?a=%20', '/caf%C3%A9?a=%20'],
    ['/記事/😀', '/%E8%A8%98%E4%BA%8B/%F0%9F%98%80'],
    [Buffer.from('/café').toString('latin1'), '/caf%C3%A9'],
  ])('the location %s is percent-encoded', async (location, sent) => {
    expect((await answer(() => reply(303, undefined, { Location: location }))).headers.get('location')).toBe(sent)
  })

  test.each<[string, () => unknown]>([
    ['ASCII', () => 'a'],
    ['other text', () => '表'],
    ['nothing', () => undefined],
    ['a Blob', () => new Blob(['a'])],
    ['a slow stream', () => new ReadableStream({ pull: (stream) => sleep(30).then(() => stream.close()) })],
  ])('headers go out as Latin-1 before %s', async (_, body) => {
    const { headers } = await answer(() => reply(200, body(), { 'content-disposition': 'é', 'x-a': 'ÿ' }))
    expect([headers.get('content-disposition'), headers.get('x-a')]).toEqual(['é', 'ÿ'])
  })

  test.each<[string, () => unknown]>([
    ['text', () => 'a'],
    ['a slow stream', () => new ReadableStream({ pull: (stream) => sleep(30).then(() => stream.close()) })],
  ])('headers keep their bytes behind Node middleware, before %s', async (_, body) => {
    const given = { 'content-disposition': 'é', 'x-a': Buffer.from('voilà').toString('latin1') }
    const { request } = await served(way, {
      'middleware/a.ts': { default: fromNodeHandler((_req, _res, next) => next()) },
      ...only(() => reply(200, body(), given)),
    })
    expect(Object.fromEntries((await request('GET /')).headers)).toMatchObject(given)
  })

  test.each<[string, (res) => unknown]>([
    ['end', (res) => res.end('表')],
    ['write', (res) => res.write('表', () => res.end())],
    ['another encoding', (res) => res.end('e8a1a8', 'hex')],
    ['flushHeaders', (res) => (res.flushHeaders(), res.end('表'))],
  ])('headers go out as Latin-1 from a Node handler that answers with %s', async (_, finish) => {
    const { request } = await served(way, {
      'middleware/a.ts': { default: (event, next) => (event.res.headers.set('x-a', 'é'), next()) },
      ...only(fromNodeHandler((_req, res) => void finish(res.setHeader('x-b', 'ÿ')))),
    })
    const { headers, bytes } = await request('GET /')
    expect([headers.get('x-a'), headers.get('x-b'), bytes.toString()]).toEqual(['é', 'ÿ', '表'])
  })

  test('an archive that came gzipped a second time is passed on as the archive', async () => {
    const archive = zlib.gzipSync(WORDS)
    const url = await upstream((_, res) => res.setHeader('content-encoding', 'gzip').end(zlib.gzipSync(archive)))
    const { bytes, headers } = await answer(() => fetch(url))
    expect([bytes, headers.get('content-encoding')]).toEqual([archive, null])
  })

  // An error that is not caught fails the run.
  describe.each<[string, () => Readable]>([
    ['a file', () => fs.createReadStream('package.json')],
    ['a missing file', () => fs.createReadStream('no-such-file')],
    ['what holds data', () => new PassThrough().end('a')],
  ])('a stream of %s is closed', (_, open) => {
    test.each<[string, (stream) => unknown, number]>([
      ['inside a Response', (stream) => new Response(stream), 200],
      ['through Readable.toWeb', (stream) => Readable.toWeb(stream), 200],
      ['with a header that cannot be sent', (stream) => reply(200, stream, { 'x-a': '表' }), 500],
    ])('after a HEAD, %s', async (_, wrap, status) => {
      let stream: Readable | undefined
      expect((await answer(async () => wrap((stream = open())), {}, 'HEAD /')).status).toBe(status)
      await vi.waitFor(() => expect(stream!.closed).toBe(true), PATIENT)
    })
  })

  test("a middleware's reply() around the response keeps its stream", async () => {
    const { request } = await served(way, {
      'middleware/a.ts': { default: async (_, next) => reply(202, await next()) },
      ...only(() => Readable.from(['a', 'b'])),
    })
    expect(await request('GET /')).toMatchObject({ status: 202, text: 'ab' })
  })

  test('a stream that a middleware looked at and then replaced is closed', async () => {
    const cancel = vi.fn<() => void>()
    const replace = async (_, next) => ((await next()).body ? 'other' : 'none')
    const { request } = await served(way, {
      'middleware/a.ts': { default: replace },
      ...only(() => new ReadableStream({ cancel })),
    })
    expect((await request('GET /')).text).toBe('other')
    await vi.waitFor(() => expect(cancel).toHaveBeenCalled())
  })
})

test('an encoded stream that never begins is closed, where its caller had left already', async () => {
  const cancel = vi.fn<() => void>()
  const { app } = await served(
    'in-process',
    only(() => reply(200, new ReadableStream({ cancel }), { 'content-encoding': 'br' })),
  )
  await app.request('/', { signal: AbortSignal.abort() })
  expect(cancel).toHaveBeenCalled()
})

test('in-process, a stop waits for a stream that is being read, and not for one that is not', async () => {
  const slow = async function* () {
    for (const text of 'abc') yield await sleep(30, text)
  }
  const { app } = await served('in-process', only(slow), { shutdown_timeout: 20 })
  await app.request('/')
  const read = vi.fn<(text: string) => void>()
  const reading = (await app.request('/')).text().then(read)
  await sleep(0)
  expect(await app.stopForExit()).toBe(0)
  await Promise.race([reading, sleep(0)])
  expect(read).toHaveBeenCalledWith('abc')
})

test('the bytes tell an encoded body from a plain one', () => {
  const plain = fc
    .oneof(fc.json(), fc.lorem({ maxCount: 300 }), fc.string({ unit: 'grapheme', minLength: 1 }))
    .map((text) => Buffer.from(text))
  const encoders = { ...ENCODERS, 'raw deflate': zlib.deflateRawSync }
  fc.assert(
    fc.property(plain, fc.constantFrom(...Object.entries(encoders)), (bytes, [name, encode]) => {
      const isEncoded = encodingTest(name.replace('raw ', ''))!
      expect([isEncoded(bytes), isEncoded(encode(bytes))]).toEqual([false, true])
    }),
    { seed: 1, numRuns: 300 },
  )
  for (const [name, encode] of Object.entries(ENCODERS)) {
    const isEncoded = encodingTest(name)!
    expect(isEncoded(encode(randomBytes(50_000)))).toBe(true)
    expect(isEncoded(fs.readFileSync(new URL('../../../docs/inspector.png', import.meta.url)))).toBe(false)
  }
})
