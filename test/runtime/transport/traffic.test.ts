import { once } from 'node:events'
import http from 'node:http'
import net from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { defineWebSocketHandler, EventStream, setCookie } from 'h3'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import WebSocket from 'ws'
import { AppError } from '../../../server/runtime/index.ts'
import { ask, send } from '../../support/client.ts'
import { memoryApp } from '../../support/memory.ts'

const never = () => new Promise(() => {})
const server = (settings: object) => ({ config: { server: settings } })
const open = (url: string) => new Promise<http.IncomingMessage>((resolve) => http.get(url, { agent: false }, resolve))

describe('timeouts', () => {
  test('a late handler is a 504 that middleware sees, and its signal aborts', async () => {
    let signal: AbortSignal | undefined
    const app = await memoryApp(
      {
        'middleware/a.ts': {
          default: async (event, next) => void (await next()).headers.set('x-saw', event.error.code),
        },
        'routes/index.ts': { GET: (event) => ((signal = event.signal), never()) },
      },
      server({ request_timeout: 0.05 }),
    )
    const { status, headers } = await ask(app, 'GET /')
    expect([status, headers.get('x-saw'), signal?.aborted]).toEqual([504, 'TIMEOUT', true])
  })

  test('a late middleware does not go on to the handler, and one that hangs on the way out cannot hold the 504', async () => {
    const GET = vi.fn()
    const app = await memoryApp(
      {
        'middleware/a.ts': {
          default: [async (_, next) => (await next(), never()), async (_, next) => (await sleep(150), next())],
        },
        'routes/index.ts': { GET },
      },
      server({ request_timeout: 0.05 }),
    )
    expect(await ask(app, 'GET /')).toMatchObject({ status: 504, body: { code: 'TIMEOUT' } })
    expect(GET).not.toHaveBeenCalled()
  })

  test('a running stream is not cut, and 0 is no limit', async () => {
    const slow = () =>
      new ReadableStream({
        pull: async (controller) => (await sleep(200), controller.enqueue('late'), controller.close()),
      })
    const app = await memoryApp({ 'routes/index.ts': { GET: async () => slow() } }, server({ request_timeout: 0.05 }))
    expect((await send((await app.listen()).url, 'GET /')).text).toBe('late')
    const unlimited = await memoryApp(
      { 'routes/index.ts': { GET: () => sleep(30, 'done') } },
      server({ request_timeout: 0 }),
    )
    expect((await ask(unlimited, 'GET /')).text).toBe('done')
  })
})

describe('clients', () => {
  test('one that leaves aborts the signal and cancels the stream', async () => {
    const [aborted, cancel] = [vi.fn(), vi.fn()]
    const GET = (event) => (event.signal.addEventListener('abort', aborted), new ReadableStream({ cancel }))
    const app = await memoryApp({ 'routes/index.ts': { GET } })
    ;(await open((await app.listen()).url)).on('error', () => {}).destroy()
    await vi.waitFor(() => expect([aborted.mock.calls.length, cancel.mock.calls.length]).toEqual([1, 1]))
  })

  test('one that stays idle is closed, and one that waits for its answer is not', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] })
    onTestFinished(() => void vi.useRealTimers())
    let answer: ((text: string) => void) | undefined
    const app = await memoryApp({ 'routes/slow.ts': { GET: () => new Promise((resolve) => (answer = resolve)) } })
    const { url } = await app.listen()
    const idle = net.connect(Number(new URL(url).port), '127.0.0.1')
    const askOnIdle = () => (idle.write('GET / HTTP/1.1\r\nHost: x\r\n\r\n'), once(idle, 'data'))
    await askOnIdle()
    const slow = send(url, 'GET /slow')
    while (!answer) await sleep(5)

    vi.advanceTimersByTime(65_000)
    await askOnIdle()
    vi.advanceTimersByTime(130_000)
    await once(idle, 'close')
    answer('late')
    expect((await slow).text).toBe('late')
  })

  test('a stream that fails does not look whole', async () => {
    const GET = () =>
      new ReadableStream({
        start: (controller) => controller.enqueue('a'),
        pull: () => sleep(20).then(() => Promise.reject(new Error('broke'))),
      })
    const app = await memoryApp({ 'routes/index.ts': { GET } })
    await expect(send((await app.listen()).url, 'GET /')).rejects.toThrow('aborted')
  })

  test('an offer to upgrade to another protocol is an ordinary request', async () => {
    const app = await memoryApp({ 'routes/index.ts': { POST: (event) => event.req.text() } })
    const headers = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': '' }
    expect((await send((await app.listen()).url, 'POST /', { headers, body: 'hello' })).text).toBe('hello')
  })

  test('a body that was read in part does not stall the next request', async () => {
    const POST = async (event) => ((await event.req.body.getReader().read()).done ? 'empty' : 'enough')
    const { url } = await (await memoryApp({ 'routes/index.ts': { POST } })).listen()
    const agent = new http.Agent({ keepAlive: true, maxSockets: 1 })
    for (let i = 0; i < 2; i++)
      expect((await send(url, 'POST /', { agent, body: 'x'.repeat(1_500_000) })).text).toBe('enough')
    agent.destroy()
  })

  test.each([
    [[], '127.0.0.1', /^http:\/\/127/],
    [['127.0.0.0/8'], '10.1.2.3', /^https:\/\/app\.test$/],
    [['127.0.0.1', '10.0.0.0/8'], '203.0.113.9', /^https:\/\/app\.test$/],
  ])('with trust_proxy %j the client is %s', async (trust_proxy, ip, origin) => {
    const app = await memoryApp(
      { 'routes/index.ts': { GET: (event) => [event.req.ip, event.url.origin] } },
      server({ trust_proxy }),
    )
    const headers = {
      'x-forwarded-for': '192.0.2.1, 203.0.113.9, 10.1.2.3',
      'x-forwarded-proto': 'https',
      'x-forwarded-host': 'app.test',
    }
    expect((await send((await app.listen()).url, 'GET /', { headers })).body).toEqual([
      ip,
      expect.stringMatching(origin),
    ])

    const fromHost = async (address?: string) =>
      (await app.fetch(Object.assign(new Request('http://127.0.0.1/', { headers }), { ip: address }))).json()
    expect(await fromHost('127.0.0.1')).toEqual([ip, expect.stringMatching(origin)])
    expect(await fromHost('198.51.100.1')).toEqual(['198.51.100.1', 'http://127.0.0.1'])
    expect(await fromHost()).toEqual([null, 'http://127.0.0.1'])
  })
})

describe('WebSockets', () => {
  const echo = defineWebSocketHandler({
    message(peer, message) {
      if (message.text() === 'throw') throw new Error('in a hook')
      peer.send(`echo ${message.text()}`)
    },
  })

  test('they pass through middleware, survive a failing hook, and are closed by a stop', async () => {
    const app = await memoryApp({
      'routes/_middleware.ts': {
        async default(event, next) {
          setCookie(event, 'a', '1')
          const response = await next()
          if (event.url.search === '?late') throw AppError.forbidden()
          return new Response(response.body, response)
        },
      },
      'routes/index.ts': { GET: echo },
    })
    const { url } = await app.listen()
    const socket = new WebSocket(url)
    const [[upgrade]] = await Promise.all([once(socket, 'upgrade'), once(socket, 'open')])
    expect(upgrade.headers['set-cookie']).toEqual(['a=1; Path=/'])
    socket.send('throw')
    socket.send('hi')
    expect(String(await once(socket, 'message'))).toMatch(/^echo hi/)

    await expect(once(new WebSocket(`${url}?late`), 'open')).rejects.toThrow('403')
    await expect(once(new WebSocket(`${url}/nope`), 'open')).rejects.toThrow('404')
    expect((await send(url, 'GET /')).status).toBe(426)

    const [[code], exitCode] = await Promise.all([once(socket, 'close'), app.stopForExit()])
    expect([code, exitCode]).toEqual([1001, 0])
  })
})

describe('a stop', () => {
  test('ends event streams and idle connections, and waits for requests and their background work', async () => {
    const journal: string[] = []
    const app = await memoryApp(
      {
        'routes/events.ts': {
          GET(event) {
            const stream = new EventStream(event)
            stream.onClosed(() => journal.push('stream closed'))
            return stream
          },
        },
        'routes/slow.ts': {
          async GET(event) {
            journal.push('asked')
            event.waitUntil(sleep(300).then(() => journal.push('background')))
            return sleep(200, 'done')
          },
        },
      },
      { onStop: () => journal.push('onStop') },
    )
    const { url } = await app.listen()
    const silent = net.connect(Number(new URL(url).port), '127.0.0.1').on('error', () => {})
    const events = await open(`${url}/events`)
    const agent = new http.Agent({ keepAlive: true })
    const slow = send(url, 'GET /slow', { agent })
    await vi.waitFor(() => expect(journal).toEqual(['asked']), { interval: 5 })

    const [exitCode] = await Promise.all([app.stopForExit(), events.toArray(), once(silent, 'close')])
    expect([exitCode, (await slow).text, (await slow).headers.get('connection')]).toEqual([0, 'done', 'close'])
    expect(journal.toSorted()).toEqual(['asked', 'background', 'onStop', 'stream closed'])
    expect(journal.at(-1)).toBe('onStop')
  })

  test('lets a slow reader have all of a large response', async () => {
    const size = 24 * 2 ** 20
    const app = await memoryApp({ 'routes/index.ts': { GET: () => new Uint8Array(size) } })
    const response = await open((await app.listen()).url)
    const stopped = app.stopForExit()
    await sleep(200)
    expect([Buffer.concat(await response.toArray()).length, await stopped]).toEqual([size, 0])
  })

  test('cuts short what outlasts shutdown_timeout, and says so', async () => {
    const GET = vi.fn(never)
    const app = await memoryApp({ 'routes/index.ts': { GET } }, server({ shutdown_timeout: 0.05 }))
    const stuck = send((await app.listen()).url, 'GET /')
    await vi.waitFor(() => expect(GET).toHaveBeenCalled())
    expect([await app.stopForExit(), (await stuck).status]).toEqual([1, 503])
  })

  test('comes when the signal of runUntil aborts, and frees the port', async () => {
    const app = await memoryApp({})
    const { url } = await app.listen()
    const taken = await memoryApp({}, server({ port: Number(new URL(url).port) }))
    await expect(taken.listen()).rejects.toThrow('already in use')
    expect(await app.runUntil(AbortSignal.timeout(10))).toBeUndefined()
    expect(await taken.listen()).toEqual({ url })
  })
})
