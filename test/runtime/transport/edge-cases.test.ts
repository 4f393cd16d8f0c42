import { once } from 'node:events'
import net from 'node:net'
import { Readable } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import * as h3 from 'h3'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { middleware, reply, route } from '../../../server/runtime/index.ts'
import { ask, send, type Init } from '../../support/client.ts'
import { memoryApp, memorySource } from '../../support/memory.ts'

const never = () => new Promise(() => {})
const only = (handler: unknown) => ({ 'routes/index.ts': { default: handler } })
const around = (layers: unknown, handler: unknown) => ({ 'middleware/a.ts': { default: layers }, ...only(handler) })
const throwing = (thrown: unknown) =>
  only(() => {
    throw thrown
  })
const rebuild = async (_, next) => {
  const response = await next()
  return new Response(response.body, response)
}

describe.each(['in-process', 'socket'])('%s', (way) => {
  async function answer(files: Record<string, object>, line = 'GET /', init: Init = {}, server: object = {}) {
    const app = await memoryApp(files, { config: { server: { shutdown_timeout: 0.1, ...server } } })
    const result = way === 'socket' ? send((await app.listen()).url, line, init) : ask(app, line, init)
    return result
  }

  test.each([
    ['an HTTPError with a bad header', throwing(new h3.HTTPError({ status: 500, headers: { a: 'a\x01b' } }))],
    ['an error whose getter throws', throwing(Object.defineProperty({}, 'code', { get: () => JSON.parse('') }))],
    ['a value whose getter throws', only(() => new Proxy({}, { get: () => JSON.parse('') }))],
    ['an HTTPError of status 100', throwing(new h3.HTTPError({ status: 100 }))],
  ])('%s is a 500', async (_, files) => {
    expect((await answer(files)).status).toBe(500)
  })

  test.each([204, 304])('an HTTPError of status %i has no body', async (status) => {
    const result = await answer(throwing(new h3.HTTPError({ status })))
    expect([result.status, result.headers.get('content-length')]).toEqual([status, null])
  })

  test("an HTTPError's headers do not describe the JSON that is sent", async () => {
    const { headers } = await answer(
      throwing(new h3.HTTPError({ status: 502, headers: { 'content-encoding': 'gzip' } })),
    )
    expect(headers.get('content-encoding')).toBe(null)
  })

  test('a middleware that reads a streamed body and returns the response gives a 500', async () => {
    const peek = async (_, next) => {
      const response = await next()
      await response.text()
      return response
    }
    expect((await answer(around(peek, () => Response.json(1)))).status).toBe(500)
  })

  test('a silent middleware() inside an h3 chain lets nothing through', async () => {
    const handler = h3.defineHandler({ middleware: [middleware((() => {}) as never) as never], handler: () => 'ran' })
    expect((await answer(only(handler))).status).toBe(500)
  })

  test('a middleware() inside an h3 chain adds its locals', async () => {
    const guard = middleware((_, next) => next({ user: 1 })) as never
    const handler = h3.defineHandler({ middleware: [guard], handler: (event) => Reflect.get(event, 'locals') })
    expect((await answer(only(handler))).body).toEqual({ user: 1 })
  })

  test('a status that an outer middleware set is not the refusal of an inner one', async () => {
    const outer = (event, next) => ((event.res.status = 404), next())
    expect((await answer(around([outer, () => {}], () => 'ran'))).text).toBe('ran')
  })

  test("a middleware's own value does not take the status and type of the answer that it replaces", async () => {
    const replace = async (_, next) => (await next(), 'text')
    const handler = (event) => {
      event.res.status = 204
      event.res.headers.set('content-type', 'text/html')
    }
    const { status, headers } = await answer(around(replace, handler))
    expect([status, headers.get('content-type')]).toEqual([200, 'text/plain; charset=utf-8'])
  })

  test.each([
    ['a rebuilt response', [rebuild], (event) => h3.setCookie(event, 's', 'old')],
    ['a reply', [], () => reply(200, 1, { 'set-cookie': 's=old; Path=/' })],
  ])('a cookie deleted after next() comes after the one in %s', async (_, inner, handler) => {
    const signOut = async (event, next) => {
      await next()
      h3.deleteCookie(event, 's')
    }
    expect((await answer(around([signOut, ...inner], handler))).headers.getSetCookie().at(-1)).toContain('Max-Age=0')
  })

  test('a header that a middleware deleted stays off the response that it rebuilds', async () => {
    const strip = async (_, next) => {
      const response = await next()
      response.headers.delete('x-internal')
      return new Response(response.body, response)
    }
    const { headers } = await answer(around(strip, (event) => event.res.headers.set('x-internal', '1')))
    expect(headers.get('x-internal')).toBe(null)
  })

  test('a handler that has timed out cannot change the 504', async () => {
    let finish: (value: unknown) => void
    const finished = new Promise((resolve) => (finish = resolve))
    const outer = async (_, next) => (await Promise.all([next(), finished]))[0]
    const late = async (event) => {
      await sleep(100)
      event.res.headers.set('cache-control', 'max-age=999')
      finish(1)
    }
    const { status, headers } = await answer(around(outer, late), 'GET /', {}, { request_timeout: 0.05 })
    expect([status, headers.get('cache-control')]).toEqual([504, 'no-store'])
  })

  test('middleware sees the 504 of an _error that hangs', async () => {
    const mark = async (_, next) => void (await next()).headers.set('x-seen', '1')
    const files = { ...around(mark, () => JSON.parse('')), 'routes/_error.ts': { default: never } }
    expect((await answer(files, 'GET /', {}, { request_timeout: 0.05 })).headers.get('x-seen')).toBe('1')
  })

  test('the stream of a Response that comes after the timeout is cancelled', async () => {
    const cancel = vi.fn<() => void>()
    const late = () => sleep(100, new Response(new ReadableStream({ cancel })))
    await answer(only(late), 'GET /', {}, { request_timeout: 0.05 })
    await vi.waitFor(() => expect(cancel).toHaveBeenCalled())
  })

  test('a Node stream that a 304 does not send is destroyed', async () => {
    const stream = new Readable({ read() {} })
    await answer(only(() => reply(304, stream)))
    await vi.waitFor(() => expect(stream.destroyed).toBe(true))
  })

  test.each([
    ['a redirect', only(() => Response.redirect('http://localhost/a'))],
    ['a reply without a body', only(() => reply(201))],
  ])('HEAD has the length of GET for %s', async (_, files) => {
    expect((await answer(files, 'HEAD /')).headers.get('content-length')).toBe('0')
  })

  test('a HEAD handler keeps the length that it states', async () => {
    const files = { 'routes/index.ts': { HEAD: () => reply(200, '', { 'content-length': '99' }) } }
    expect((await answer(files, 'HEAD /')).headers.get('content-length')).toBe('99')
  })

  test('a status text that a status line cannot hold is cleaned', async () => {
    expect((await answer(only((event) => ((event.res.statusText = 'Готово'), 1)))).status).toBe(200)
  })

  test("a route's own 'strict' wins over the app's redirect", async () => {
    const files = { 'routes/a.ts': { GET: () => 1, trailingSlash: 'strict' } }
    expect((await answer(files, 'GET /a/', {}, { trailing_slash: 'redirect' })).status).toBe(404)
  })
})

describe('on one connection', () => {
  const get = (path: string, headers = '') => `GET ${path} HTTP/1.1\r\nHost: x\r\n${headers}\r\n`
  async function connect(files: Record<string, object>, text: string) {
    const slow = { 'routes/slow.ts': { GET: () => sleep(100, 'slow') } }
    const app = await memoryApp({ ...slow, ...files }, { config: { server: { shutdown_timeout: 0.1 } } })
    const socket = net.connect(Number(new URL((await app.listen()).url).port), '127.0.0.1')
    onTestFinished(() => void socket.destroy())
    const seen = { text: '', socket }
    socket.on('data', (data) => (seen.text += data)).on('error', () => {})
    socket.write(text)
    return seen
  }

  test.each(['websocket', 'h2c'])('an offer of %s waits for the response before it', async (protocol) => {
    const offer = get('/', `Connection: Upgrade\r\nUpgrade: ${protocol}\r\n`)
    const seen = await connect(
      only(() => 'second'),
      get('/slow') + offer,
    )
    await vi.waitFor(() => expect(seen.text).toMatch(/slow.*second/s))
  })

  test('a client that leaves ends the request in work, and those that it had queued never start', async () => {
    const [queued, left] = [vi.fn<() => void>(), vi.fn<() => void>()]
    const first = vi.fn<(event) => unknown>((event) => once(event.signal, 'abort').then(left))
    const { socket } = await connect({ ...only(queued), 'routes/slow.ts': { GET: first } }, get('/slow') + get('/'))
    await vi.waitFor(() => expect(first).toHaveBeenCalled())
    socket.destroy()
    await vi.waitFor(() => expect(left).toHaveBeenCalled())
    await sleep(20)
    expect(queued).not.toHaveBeenCalled()
  })

  test('a stream cannot send more than its stated length', async () => {
    const seen = await connect(
      only(() => new Response('abcEXTRA', { headers: { 'content-length': '3' } })),
      get('/'),
    )
    await vi.waitFor(() => expect(seen.text !== '' || seen.socket.destroyed).toBe(true))
    expect(seen.text).not.toContain('EXTRA')
  })

  test('a stream that ends short of its stated length ends the connection', async () => {
    const seen = await connect(
      only(() => new Response('abc', { headers: { 'content-length': '30' } })),
      get('/'),
    )
    await vi.waitFor(() => expect(seen.socket.destroyed).toBe(true))
  })

  test('staged cookies reach the client when a Node handler answers', async () => {
    const handler = h3.fromNodeHandler((_, res) => void res.end('node'))
    const seen = await connect(
      around((event) => h3.setCookie(event, 'a', '1'), handler),
      get('/'),
    )
    await vi.waitFor(() => expect(seen.text).toContain('node'))
    expect(seen.text).toContain('a=1')
  })
})

test('a `use` that is undefined, as after a cycle of imports, is refused', () => {
  expect(() => route({ use: undefined }, () => 1)).toThrow('not a function')
})

test('a module that never finishes loading ends in a 504', async () => {
  const files = only(() => 1)
  const { load } = memorySource(files)
  const config = { server: { request_timeout: 0.05, shutdown_timeout: 0.1 } }
  const app = await memoryApp(files, { config }, { load: (file) => never().then(() => load(file)) })
  vi.useFakeTimers({ toFake: ['setTimeout'] })
  const asked = ask(app, 'GET /')
  vi.advanceTimersByTime(30_000).useRealTimers()
  expect(await asked).toMatchObject({ status: 504 })
})

describe('app.h3 inside another H3', () => {
  const files = { 'routes/a.ts': { GET: () => 'a' }, 'routes/m/_mount.ts': { default: (request) => request.url } }

  test('mount() reaches its routes', async () => {
    const app = await memoryApp(files)
    expect(await (await new h3.H3().mount('/v', app.h3).request('/v/a')).text()).toBe('a')
  })

  test('under withBase, a _mount still loses its prefix', async () => {
    const app = await memoryApp(files)
    const parent = new h3.H3().all('/v/**', h3.withBase('/v', app.h3))
    expect(await (await parent.request('/v/m/x')).text()).toBe('http://localhost/x')
  })
})

describe('in-process, as on a socket', () => {
  test('cancelling the body aborts the signal', async () => {
    let signal: AbortSignal | undefined
    const app = await memoryApp(only((event) => ((signal = event.signal), new ReadableStream())))
    await (await app.request('/')).body!.cancel()
    expect(signal!.aborted).toBe(true)
  })

  test('a Request that is sent twice brings nothing from its first run', async () => {
    const app = await memoryApp(only(({ context }) => (context.runs = (context.runs ?? 0) + 1)))
    const request = new Request('http://localhost/')
    await app.fetch(request)
    expect(await (await app.fetch(request)).json()).toBe(1)
  })
})
