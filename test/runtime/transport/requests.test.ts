import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import v8 from 'node:v8'
import vm from 'node:vm'
import { fetchWithEvent, fromNodeHandler, H3, proxyRequest, setCookie } from 'h3'
import { toFetchHandler } from 'srvx/node'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { route } from '../../../server/runtime/index.ts'
import { securityHeaders } from '../../../server/runtime/middleware/index.ts'
import { PATIENT } from '../../support/sources.ts'
import { connect, get, only, served, upstream, WAYS } from './support.ts'

const echo = () =>
  upstream(async (req, res) => res.end([req.method, req.headers['x-a'], Buffer.concat(await req.toArray())].join(' ')))
const SENT = { headers: { 'x-a': 'a' }, body: 'text' }

describe.each(WAYS)('%s', (way) => {
  test.each<[string, (req: Request) => Request]>([
    ['new Request(req)', (req) => new Request(req)],
    ['new Request(url, req)', (req) => new Request('http://other.test/', req)],
    ['a subclass', (req) => new (class extends Request {})(req)],
    ['a clone', (req) => req.clone()],
    ['a copy of a clone', (req) => new Request(req.clone()).clone()],
  ])('%s has all of event.req', async (_, copy) => {
    const { request } = await served(
      way,
      only(async ({ req }) => {
        req.headers.append('x-a', 'b')
        const made = copy(req)
        return [
          req instanceof Request,
          made instanceof Request,
          made.method,
          made.headers.get('x-a'),
          await made.text(),
        ]
      }),
    )
    expect((await request('PUT /', SENT)).body).toEqual([true, true, 'PUT', 'a, b', 'text'])
  })

  test.each([
    {},
    { expect: '100-continue' },
    { 'transfer-encoding': 'chunked', 'keep-alive': 'timeout=5' },
    { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': '' },
  ] as Record<string, string>[])('fetch takes a request that came with %j', async (headers) => {
    const url = await echo()
    const { request } = await served(way, {
      'routes/init.ts': { POST: ({ req }) => fetch(url, req) },
      'routes/parts.ts': {
        POST: ({ req: { method, headers, body } }) =>
          fetch(url, { method, headers, body, duplex: 'half' } as RequestInit),
      },
      'routes/old/_mount.ts': { default: (req) => fetch(new Request(url, req)) },
    })
    for (const path of ['init', 'parts', 'old'])
      expect((await request(`POST /${path}`, { ...SENT, headers: { ...SENT.headers, ...headers } })).text).toBe(
        'POST a text',
      )
  })

  test('a server that is callable and has fetch gets a Request', async () => {
    const fetch = (request: Request) => new Response(request.url.split('/').at(-1))
    const { request } = await served(way, only(Object.assign(() => 'called', { fetch, handleRequest: fetch })))
    expect((await request('GET /?a')).text).toBe('?a')
  })

  test('an Express app as a mount is refused, with the fix', async () => {
    const express = Object.assign(() => {}, { handle() {}, listen() {} })
    const { request } = await served(way, {
      'routes/old/_mount.ts': { default: express },
      'routes/_error.ts': { default: ({ source }) => source.message },
    })
    expect((await request('GET /old')).text).toMatch(/_mount\.ts exports an Express app.*fromNodeHandler/)
  })

  test('every way to read a body gives it, once', async () => {
    const { request } = await served(
      way,
      only(async ({ req }) => {
        const [a, b, c, d] = [req.clone(), req.clone(), req.clone(), req.clone()]
        const read = [(await a.formData()).get('a'), (await b.blob()).size, (await c.arrayBuffer()).byteLength]
        const streamed = await new Response(d.body).text()
        return [...read, streamed, req.bodyUsed, await req.text(), req.bodyUsed, await req.text().catch(String)]
      }),
    )
    const { body } = await request('POST /', {
      body: 'a=1',
      headers: { 'content-type': 'application/x-www-form-urlencoded' },
    })
    expect(body).toEqual(['1', 3, 3, 'a=1', false, 'a=1', true, expect.stringContaining('TypeError')])
  })

  test('a clone that is read after next() is whole', async () => {
    const audit = async ({ req }, next) => {
      const copy = req.clone()
      ;(await next()).headers.set('x-size', (await copy.text()).length)
    }
    const POST = route({ body: z.string() }, ({ body }) => body.length)
    const { request } = await served(way, { 'middleware/a.ts': { default: audit }, 'routes/index.ts': { POST } })
    const { body, headers } = await request('POST /', { json: 'x'.repeat(900_000) })
    expect([body, headers.get('x-size')]).toEqual([900_000, '900002'])
  })

  test('an inner request is held to the limit by its own body', async () => {
    const { request } = await served(way, {
      'routes/index.ts': {
        POST: (event) => fetchWithEvent(event, '/small', { method: 'POST', body: event.query.send }),
      },
      'routes/small.ts': { POST: route({ bodyLimit: 5 }, ({ req }) => req.text()) },
    })
    expect((await request('POST /?send=short', { body: 'x'.repeat(100) })).text).toBe('short')
    expect((await request('POST /?send=longer', { body: 'x' })).status).toBe(413)
  })

  test('a timeout aborts what follows the signal of event.req', async () => {
    const left = vi.fn<() => void>()
    const url = await upstream((_, res) => res.on('close', left))
    const { request } = await served(
      way,
      only((event) => proxyRequest(event, url)),
      { request_timeout: 0.5 },
    )
    expect((await request('GET /')).status).toBe(504)
    await vi.waitFor(() => expect(left).toHaveBeenCalled(), PATIENT)
  })

  test("a stop waits for a mount's waitUntil", async () => {
    const done = vi.fn<() => void>()
    const inner = new H3().get('/', (event) => (event.waitUntil(sleep(100).then(done)), 'ok'))
    const { app, request } = await served(way, { 'routes/old/_mount.ts': { default: inner } }, { shutdown_timeout: 20 })
    await request('GET /old')
    await app.stop()
    expect(done).toHaveBeenCalled()
  })

  describe('Node code', () => {
    const before = (handler) => ({ 'middleware/a.ts': { default: [securityHeaders(), fromNodeHandler(handler)] } })

    test('sets headers, which add up with the answer or lose to it', async () => {
      const { request } = await served(way, {
        ...before(
          (req, res, next) => (
            res.setHeader('x-a', req.headers['x-a']).setHeader('vary', 'Origin').setHeader('x-b', 'node'),
            next()
          ),
        ),
        ...only((event) => (event.res.headers.set('vary', 'Accept'), event.res.headers.set('x-b', 'app'), 'é')),
      })
      const { text, headers } = await request('POST /', SENT)
      expect([text, ...['x-a', 'vary', 'x-b', 'content-length'].map((name) => headers.get(name))]).toEqual([
        'é',
        'a',
        'Origin, Accept',
        'app',
        '2',
      ])
    })

    test('changes the head as it is written, and holds back the end', async () => {
      const saved = vi.fn<() => void>()
      const session = (_, res, next) => {
        const { end, writeHead } = res
        res.writeHead = (...args) => writeHead.apply(res.appendHeader('set-cookie', 'sid=1'), args)
        res.end = (...args) =>
          void sleep(50)
            .then(saved)
            .then(() => end.apply(res, args))
        next()
      }
      const { request } = await served(way, {
        ...before(session),
        ...only((event) => (setCookie(event, 'a', '1'), 'ok')),
      })
      const { text, headers } = await request('GET /')
      expect([text, headers.getSetCookie(), saved.mock.calls.length]).toEqual(['ok', ['a=1; Path=/', 'sid=1'], 1])
    })

    test('reads the body, and answers after its function has returned', async () => {
      const handler = (req, res) => void req.pipe(res.writeHead(201, { 'x-a': ['1', '2'] }))
      const late = (req, res) => void setTimeout(handler, 30, req, res)
      const { request } = await served(way, {
        'middleware/a.ts': { default: securityHeaders() },
        ...only(fromNodeHandler(late)),
      })
      const { status, text, headers } = await request('POST /', { body: 'x'.repeat(300_000) })
      expect([status, text.length, headers.get('x-a'), headers.get('x-frame-options')]).toEqual([
        201,
        300_000,
        '1, 2',
        'SAMEORIGIN',
      ])
    })

    test('reads a body by its events, as a body parser does', async () => {
      const handler = (req, res) => {
        let text = ''
        req.on('data', (chunk) => (text += chunk)).on('end', () => res.end(text))
      }
      const { request } = await served(way, only(fromNodeHandler(handler)), { request_timeout: 20 })
      expect((await request('POST /', { body: 'text', headers: { 'content-length': '4' } })).text).toBe('text')
    })

    test('that never answers times out', async () => {
      const { request } = await served(way, only(fromNodeHandler(() => {})), { request_timeout: 0.05 })
      expect((await request('GET /')).status).toBe(504)
    })

    test.each([204, 303])('that writes the head and holds back the end holds back all of a %i', async (status) => {
      let isSaved = false
      const session = (_, res, next) => {
        const { end } = res
        res.end = () => (res.writeHead(res.statusCode), setTimeout(() => ((isSaved = true), end.call(res)), 30))
        next()
      }
      const { app, url } = await served(way, {
        'middleware/a.ts': { default: fromNodeHandler(session) },
        ...only(() => new Response(null, { status })),
      })
      const response = await (url ? fetch(url, { redirect: 'manual' }) : app.request('/'))
      expect([response.status, isSaved]).toEqual([status, true])
    })

    test('that answers after its timeout is ignored', async () => {
      let late
      const { request } = await served(way, only(fromNodeHandler((_, res) => void (late = res))), {
        request_timeout: 0.05,
      })
      expect((await request('GET /')).status).toBe(504)
      expect(() => late.setHeader('x-a', 'a').writeHead(200).end('late')).not.toThrow()
    })

    test('that has read the body leaves a clear error for validation', async () => {
      const POST = route({ body: z.string() }, () => 1)
      const { request } = await served(way, {
        ...before((req, _, next) => req.resume().on('end', next)),
        'routes/index.ts': { POST },
      })
      expect((await request('POST /', { json: 'a' })).body).toMatchObject({
        status: 500,
        message: expect.stringContaining('already been read'),
      })
    })

    test.each([
      ['h3', (handler) => new H3().all('/**', fromNodeHandler(handler))],
      ['srvx', toFetchHandler],
    ])('mounted through %s gets the staged headers and no prefix', async (_, wrap) => {
      const { request } = await served(way, {
        'middleware/a.ts': { default: securityHeaders() },
        'routes/old/_mount.ts': { default: wrap((req, res) => void res.end(req.url)) },
      })
      const { text, headers } = await request('GET /old/a?b')
      expect([text, headers.get('x-content-type-options')]).toEqual(['/a?b', 'nosniff'])
    })
  })
})

describe('on a socket', () => {
  const post = (length: number, body: string) =>
    `POST / HTTP/1.1\r\nHost: x\r\nContent-Length: ${length}\r\n\r\n${body}`

  test('fetch(req) sends the request to its own URL', async () => {
    const { host } = new URL(await echo())
    const { request } = await served(
      'socket',
      only(({ req }) => fetch(req)),
    )
    expect((await request('POST /', { ...SENT, headers: { ...SENT.headers, host } })).text).toBe('POST a text')
  })

  test.each([0, 50])('work that reads the body %i ms after the answer gets all of it, or a rejection', async (ms) => {
    const seen: unknown[] = []
    const read = (req) =>
      req.text().then(
        ({ length }) => seen.push(length),
        () => seen.push('rejected'),
      )
    const { url } = await served(
      'socket',
      only((event) => (event.waitUntil(ms ? sleep(ms, event.req).then(read) : read(event.req)), 'ok')),
    )
    const client = connect(url, post(4, 'abcd') + post(400_000, 'x'.repeat(1000))).read()
    await vi.waitFor(() => expect(client.text).toMatch(/ok[^]*ok/), PATIENT)
    client.socket.write('x'.repeat(399_000) + post(10, 'half'))
    await vi.waitFor(() => expect(seen).toEqual([4, 400_000]), PATIENT)
    client.socket.destroy()
    await vi.waitFor(() => expect(seen).toEqual([4, 400_000, 'rejected']), PATIENT)
  })

  test('a read that comes after the body was dropped is rejected', async () => {
    let late: Promise<string> | undefined
    const { request } = await served(
      'socket',
      only(({ req }) => void (late = sleep(50).then(() => req.text().catch(String)))),
    )
    await request('POST /', SENT)
    expect(await late).toContain('already been read')
  })

  test("a mount's signal still fires after a garbage collection", async () => {
    v8.setFlagsFromString('--expose-gc')
    const collect = vm.runInNewContext('gc')
    const left = vi.fn<() => void>()
    const mount = (req) => (req.signal.addEventListener('abort', left), new Response(new ReadableStream()))
    const { url } = await served('socket', { 'routes/old/_mount.ts': { default: mount } })
    const { socket } = connect(url, get('/old')).read()
    await once(socket, 'data')
    for (let i = 0; i < 3; i++) await sleep(5, collect())
    socket.destroy()
    await vi.waitFor(() => expect(left).toHaveBeenCalled(), PATIENT)
  })

  test.each([
    ['GET /a?b HTTP/1.1\r\nHost: Example.TEST:80', /^HTTP\/1.1 200[^]*\nhttp:\/\/example\.test\/a\?b$/],
    ['GET http://other.test/a?"b" HTTP/1.1\r\nHost: x', /^HTTP\/1.1 200[^]*\nhttp:\/\/other\.test\/a\?%22b%22$/],
    ['GET /a HTTP/1.0', /^HTTP\/1.1 200[^]*\nhttp:\/\/127\.0\.0\.1:\d+\/a$/],
    ['TRACE /a HTTP/1.1\r\nHost: x', /^HTTP\/1.1 200/],
    ['TRACE /old HTTP/1.1\r\nHost: x', /^HTTP\/1.1 405[^]*allow: GET/],
    ...['a b', 'a/b', 'a@b', 'a:b', 'a:99999', '[1]', 'a\r\nHost: b'].map((host) => [
      `GET /a HTTP/1.1\r\nHost: ${host}`,
      /^HTTP\/1.1 400/,
    ]),
  ] as [string, RegExp][])('%j', async (head, answer) => {
    const { url } = await served('socket', {
      'routes/a.ts': { default: ({ req }) => req.url },
      'routes/old/_mount.ts': { default: () => 'old' },
    })
    const client = connect(url, `${head}\r\n\r\n`).read()
    await vi.waitFor(() => expect(client.text).toMatch(answer), PATIENT)
  })

  test('a repeated header shows all its values', async () => {
    const { url } = await served(
      'socket',
      only(({ req }) => [req.headers.get('Authorization'), Object.fromEntries(req.headers).cookie]),
    )
    const client = connect(
      url,
      get('/', 'Authorization: a\r\nauthorization: b\r\nCookie: c=1\r\nCookie: d=2\r\n'),
    ).read()
    await vi.waitFor(() => expect(client.text).toContain('["a, b","c=1; d=2"]'), PATIENT)
  })
})

test('after a stop, app.h3 answers as app.fetch does', async () => {
  const { app } = await served(
    'in-process',
    only(() => 1),
  )
  await app.stop()
  const request = new Request('http://localhost/')
  const answers = [
    app.fetch(request),
    app.h3.fetch(request),
    app.h3.request('/'),
    new H3().mount('/v', app.h3).request('/v/'),
  ]
  for (const answer of answers) expect((await answer).status).toBe(503)
})
