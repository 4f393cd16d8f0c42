import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { once } from 'node:events'
import { finished } from 'node:stream/promises'
import { setTimeout as sleep } from 'node:timers/promises'
import { GCProfiler } from 'node:v8'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { middleware, route } from '../../../server/runtime/index.ts'
import { memoryApp } from '../../support/memory.ts'
import { connect, get, only, served } from './support.ts'

const POST = 'POST / HTTP/1.1\r\nHost: x\r\ncontent-type: application/json\r\ncontent-length: 7\r\n\r\n{"a":1}'
const validated = (handler) => route({ body: z.object({ a: z.int() }).optional() }, handler)

describe.each([
  ['GET', get('/')],
  ['POST', POST],
])('the stream of a %s still ends and closes', (_, text) => {
  async function eventsWith(files: (listen: (req) => void) => Record<string, object>) {
    const events: string[] = []
    const listen = (req) => void req.on('end', () => events.push('end')).on('close', () => events.push('close'))
    connect((await served('socket', files(listen))).url, text).read()
    await vi.waitFor(() => expect(events).toEqual(['end', 'close']), 10_000)
  }

  test('for an agent that listens from outside', () =>
    eventsWith((listen) => {
      const onStart = ({ request }) => listen(request)
      subscribe('http.server.request.start', onStart)
      onTestFinished(() => void unsubscribe('http.server.request.start', onStart))
      return only(validated(() => 'done'))
    }))

  test('for middleware that took the request first, and listens after next()', () =>
    eventsWith((listen) => ({
      'middleware/a.ts': {
        default: ({ runtime }, next) => {
          const { req } = runtime.node
          const response = next()
          listen(req)
          return response
        },
      },
      ...only(validated(() => 'done')),
    })))

  test('for a handler', () => eventsWith((listen) => only(validated(({ runtime }) => listen(runtime.node.req)))))

  test('for work that outlasts the response', async () => {
    let work: Promise<string> | undefined
    const later = async (event) => (await sleep(20), await finished(event.runtime.node.req), 'finished')
    const { url } = await served('socket', only(validated((event) => event.waitUntil((work = later(event))))))
    await once(connect(url, text).read().socket, 'data')
    expect(await work).toBe('finished')
  })
})

test("a stream that takes Node's request after its first chunk hears the client leave", async () => {
  const onClose = vi.fn()
  const { url } = await served(
    'socket',
    only(async function* ({ runtime }) {
      yield 'first'
      await sleep(20)
      const closed = new Promise((resolve) => runtime.node.req.on('close', resolve)).then(onClose)
      yield 'second'
      await closed
    }),
  )
  const client = connect(url, get('/')).read()
  await vi.waitFor(() => expect(client.text).toContain('second'), 10_000)
  expect(onClose).not.toHaveBeenCalled()
  client.socket.destroy()
  await vi.waitFor(() => expect(onClose).toHaveBeenCalled(), 10_000)
})

test('one connection takes any order of requests, together or in turn', async () => {
  const { url } = await served('socket', only(validated(({ method, body }) => `<${method} ${body?.a}>`)))
  const head = get('/').replace('GET', 'HEAD')
  const unread = `${get('/', 'content-length: 3\r\n')}abc`
  const texts = [POST, get('/'), POST, head, unread, POST, POST, get('/')]
  const expected = texts.flatMap((text) => (text === head ? [] : text === POST ? '<POST 1>' : '<GET undefined>'))

  const [together, inTurn] = [connect(url, texts.join('')).read(), connect(url, '').read()]
  for (const text of texts) {
    inTurn.socket.write(text)
    await once(inTurn.socket, 'data')
  }
  for (const client of [together, inTurn])
    await vi.waitFor(() => expect(client.text.match(/<.*?>/g)).toEqual(expected), 10_000)
})

test('what a request holds dies young, behind middleware too', async () => {
  const [REQUESTS, BYTES] = [16_000, 16_000]
  const app = await memoryApp({
    'middleware/a.ts': { default: middleware((_, next) => next({ rows: Array(BYTES / 8).fill(0.5) })) },
    ...only(() => undefined),
  })
  const profiler = new GCProfiler()
  profiler.start()
  for (let i = 0; i < REQUESTS; i++) await app.request('/')
  const old = ({ heapSpaceStatistics }) =>
    heapSpaceStatistics.find(({ spaceName }) => spaceName === 'old_space').spaceUsedSize
  const scavenges = profiler.stop().statistics.filter(({ gcType }) => gcType === 'Scavenge')
  const promoted = scavenges.reduce((sum, { beforeGC, afterGC }) => sum + old(afterGC) - old(beforeGC), 0)
  expect(scavenges).not.toEqual([])
  expect(promoted).toBeLessThan((REQUESTS * BYTES) / 8)
})
