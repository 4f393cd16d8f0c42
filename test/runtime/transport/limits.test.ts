import { AsyncLocalStorage } from 'node:async_hooks'
import { once } from 'node:events'
import http from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'
import { defineWebSocketHandler, EventStream, fromNodeHandler, onDispose } from 'h3'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import WebSocket from 'ws'
import { AppError, reply } from '../../../server/runtime/index.ts'
import { PATIENT } from '../../support/sources.ts'
import { connect, get, only, served, WAYS } from './support.ts'

const MB = 2 ** 20
const HANDSHAKE =
  'Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n'
const endless = () => new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(65_536)) })
const events = (stream: ReadableStream) => reply(200, stream, { 'content-type': 'text/event-stream' })

/** A handler, and a function that is called when its request's signal fires. */
function watched(handler: (event) => unknown) {
  const left = vi.fn<() => void>()
  return { left, files: only((event) => (event.signal.addEventListener('abort', left), handler(event))) }
}

describe('a pipeline', () => {
  test('has one request in work, and the rest of a long one is left unread', async () => {
    let socket
    const handler = vi.fn<(event) => unknown>(
      (event) => ((socket = event.runtime.node.req.socket), new Promise(() => {})),
    )
    const { url } = await served('socket', only(handler))
    connect(url, get('/').repeat(200_000))
    await vi.waitFor(() => expect(handler).toHaveBeenCalled(), PATIENT)
    await sleep(300)
    expect(handler).toHaveBeenCalledOnce()
    expect(socket.bytesRead).toBeLessThan(300_000)
  })

  test("does not start a request in the last one's AsyncLocalStorage", async () => {
    const storage = new AsyncLocalStorage<string>()
    const handler = (event) => {
      const found = `<${storage.getStore()}>`
      return storage.run(
        'earlier',
        fromNodeHandler((_, res) => void setTimeout(() => res.end(found), 5)),
        event,
      )
    }
    const client = connect((await served('socket', only(handler))).url, get('/').repeat(2)).read()
    await vi.waitFor(() => expect(client.text.match(/<\w+>/g)).toEqual(['<undefined>', '<undefined>']), PATIENT)
  })

  test('gets every answer in order, and every body', async () => {
    const { url } = await served(
      'socket',
      only(({ req }) => req.text()),
    )
    const marks = Array.from({ length: 1500 }, (_, n) => `<${n}>`)
    const post = (body) => `POST / HTTP/1.1\r\nHost: x\r\nContent-Length: ${body.length}\r\n\r\n${body}`
    const client = connect(url, marks.map(post).join('')).read()
    await vi.waitFor(() => expect(client.text).toContain(marks.at(-1)), PATIENT)
    expect(client.text.match(/<\d+>/g)).toEqual(marks)
  })

  describe('that is left unread in the middle of a head, for longer than a head may take,', () => {
    async function held() {
      const wait = sleep(1000)
      const { app } = await served(
        'in-process',
        only(() => wait.then(() => '<done>')),
      )
      const server = http.createServer(
        { headersTimeout: 300, connectionsCheckingInterval: 20 },
        app.nodeHandlers.request,
      )
      app.nodeHandlers.prepare(server)
      await once(server.listen(0, '127.0.0.1'), 'listening')
      onTestFinished(() => server.close().closeAllConnections())
      const client = connect(
        `http://127.0.0.1:${server.address().port}`,
        `${get('/').repeat(40)}GET / HTTP/1.1\r\n`,
      ).read()
      const answered = (count) => vi.waitFor(() => expect(client.text.match(/<done>/g)).toHaveLength(count), PATIENT)
      return { socket: client.socket, answered }
    }

    test('gets every answer, and stays open', async () => {
      const { socket, answered } = await held()
      await sleep(500)
      socket.write('Host: x\r\n\r\n')
      await answered(41)
      await sleep(500)
      socket.write(get('/'))
      await answered(42)
    })

    test('is closed if that head never ends', async () => {
      const { socket, answered } = await held()
      await Promise.all([answered(40), once(socket, 'close')])
      expect(socket.destroyed).toBe(true)
    })
  })
})

describe('server.send_timeout', () => {
  test.each<[string, (event) => unknown]>([
    ['a stream', endless],
    ['bytes', () => new Uint8Array(32 * MB)],
    ['a Node handler', fromNodeHandler((_, res) => void res.end(new Uint8Array(32 * MB)))],
  ])('closes a connection that does not read %s, and fires its signal', async (_, handler) => {
    const { left, files } = watched(handler)
    const { socket } = connect((await served('socket', files, { send_timeout: 0.2 })).url, get('/'))
    await vi.waitFor(() => expect(left).toHaveBeenCalled(), PATIENT)
    await new Promise((resolve) => socket.resume().once('close', resolve))
  })

  test('spares a client that takes longer than that over one write', async () => {
    const { left, files } = watched(() => new Uint8Array(40 * MB))
    const { socket } = connect(
      (await served('socket', files, { send_timeout: 1 })).url,
      get('/', 'Connection: close\r\n'),
    )
    let [size, turns] = [0, 0]
    for await (const chunk of socket) if ((size += chunk.length) > turns * 2 * MB) await sleep(100, turns++)
    expect(size).toBeGreaterThan(40 * MB)
    expect(left).not.toHaveBeenCalled()
  })
})

describe.each(WAYS)('an event stream, %s', (way) => {
  async function open(handler: (event) => unknown) {
    const { left, files } = watched(handler)
    const { app, url } = await served(way, files, { send_timeout: 0 })
    return { left, response: await (url ? fetch(url) : app.request('/')) }
  }
  const pushing = (count: number, everyMs: number) => (event) => {
    const stream = new EventStream(event)
    const timer = setInterval(() => {
      for (let i = 0; i < count; i++) void stream.push('x'.repeat(100_000))
    }, everyMs)
    stream.onClosed(() => clearInterval(timer))
    return stream
  }

  test.each([
    ['little by little', pushing(5, 10)],
    [
      'all at once',
      () =>
        events(
          new ReadableStream({
            start: (stream) => {
              for (let i = 0; i < 40; i++) stream.enqueue(new Uint8Array(MB))
            },
          }),
        ),
    ],
  ])('is closed when 16 MiB that was pushed %s waits', async (_, handler) => {
    const { left, response } = await open(handler)
    await vi.waitFor(() => expect(left).toHaveBeenCalled(), PATIENT)
    await expect(response.arrayBuffer()).rejects.toThrow(/terminated|aborted/)
  })

  test('that makes its events on demand keeps to the pace of a slow reader', async () => {
    const { left, response } = await open(() => events(endless()))
    let [size, turns] = [0, 0]
    for await (const chunk of response.body!) {
      if ((size += chunk.length) > turns * 8 * MB) await sleep(150, turns++)
      if (size < 48 * MB) continue
      expect(left).not.toHaveBeenCalled()
      break
    }
    expect(size).toBeGreaterThanOrEqual(48 * MB)
  })
})

test("a Node handler's event stream is closed when 16 MiB waits", async () => {
  const { left, files } = watched(
    fromNodeHandler(
      (_, res) => void res.writeHead(200, { 'content-type': 'text/event-stream' }).write(new Uint8Array(32 * MB)),
    ),
  )
  connect((await served('socket', files, { send_timeout: 0 })).url, get('/'))
  await vi.waitFor(() => expect(left).toHaveBeenCalled(), PATIENT)
})

describe('a WebSocket', () => {
  test.each([
    ['large', 100_000, 5],
    ['tiny', 1, 20_000],
  ])('is closed when too many %s messages wait', async (_, size, count) => {
    const closed = vi.fn<() => void>()
    let timer
    const hooks = {
      open(peer) {
        peer.send('x'.repeat(8 * MB))
        timer = setInterval(() => {
          for (let i = 0; i < count; i++) peer.send('x'.repeat(size))
        }, 5)
      },
      close: () => (clearInterval(timer), closed()),
    }
    connect((await served('socket', only(defineWebSocketHandler(hooks)), { send_timeout: 0 })).url, get('/', HANDSHAKE))
    await vi.waitFor(() => expect(closed).toHaveBeenCalled(), PATIENT)
  })

  test.each([
    [() => Promise.reject(AppError.unauthorized()), 401],
    [() => JSON.parse(''), 500],
    [() => Promise.reject(new Response(null, { status: 402 })), 402],
    [() => new Response('no', { status: 403 }), 403],
  ])('whose upgrade hook refuses gives an answer that middleware sees (%#)', async (upgrade, status) => {
    const saw = vi.fn<(status: number) => void>()
    const { url } = await served('socket', {
      'middleware/a.ts': { default: async (_, next) => saw((await next()).status) },
      ...only(defineWebSocketHandler({ upgrade })),
    })
    await expect(once(new WebSocket(url), 'open')).rejects.toThrow(String(status))
    expect(saw.mock.calls).toEqual([[status]])
  })

  test('runs its upgrade hook once, and its request ends with it', async () => {
    const [upgrade, disposed] = [vi.fn<() => object>(() => ({ headers: { 'x-a': 'é' } })), vi.fn<() => void>()]
    const { left, files } = watched((event) => (onDispose(event, disposed), defineWebSocketHandler({ upgrade })(event)))
    const socket = new WebSocket((await served('socket', files)).url)
    const [[{ headers }]] = await Promise.all([once(socket, 'upgrade'), once(socket, 'open')])
    expect([headers['x-a'], upgrade.mock.calls.length, disposed.mock.calls.length]).toEqual(['é', 1, 0])
    socket.close()
    await vi.waitFor(() => expect([disposed.mock.calls.length, left.mock.calls.length]).toEqual([1, 1]), PATIENT)
  })
})

test("Node's own clock on a request is off, and the one on its headers is not", async () => {
  const { request } = await served(
    'socket',
    only(({ runtime }) => {
      const { requestTimeout, headersTimeout } = runtime.node.req.socket.server
      return [requestTimeout, headersTimeout]
    }),
  )
  expect((await request('GET /')).body).toEqual([0, 60_000])
})
