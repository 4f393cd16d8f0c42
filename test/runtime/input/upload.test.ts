import { once } from 'node:events'
import http from 'node:http'
import net from 'node:net'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { defineRoute as route } from '../../../server/runtime/handlers/define.ts'
import type { RawMiddleware } from '../../../server/runtime/request/chain.ts'
import { send } from '../../support/client.ts'
import { fixture } from '../../support/fixture.ts'
import { memoryApp } from '../../support/memory.ts'
import { failures, JSON_TYPE, typed } from './serve.ts'

const CHUNKED = 'transfer-encoding: chunked'

/** Starts a POST by hand. */
function open(url: string, path: string, header: string) {
  const socket = net.connect(Number(new URL(url).port), '127.0.0.1').on('error', () => {})
  const upload = { socket, received: '' }
  socket.on('data', (data) => (upload.received += data.toString()))
  socket.write(`POST ${path} HTTP/1.1\r\nhost: x\r\ncontent-type: ${JSON_TYPE}\r\n${header}\r\n\r\n`)
  return upload
}

describe('over a socket', () => {
  async function start(server = {}) {
    const seen = { begun: 0, handled: 0, statuses: [] as number[] }
    const use: RawMiddleware = async (_, next) => {
      seen.begun++
      seen.statuses.push((await next()).status)
    }
    const POST = route({ use, bodyLimit: 100, body: z.unknown() }, () => ++seen.handled)
    const app = await memoryApp({ 'routes/index.ts': { POST } }, { config: { server } })
    return { seen, url: (await app.listen()).url }
  }

  test("a client's next request works after a 413", async () => {
    const { url } = await start()
    const agent = new http.Agent({ keepAlive: true, maxSockets: 1 })
    for (const headers of [{}, { 'transfer-encoding': 'chunked' }] as Record<string, string>[]) {
      for (const size of [99, 500_000]) {
        expect((await send(url, 'POST /', { json: 'x'.repeat(size), headers, agent })).status).toBe(413)
        expect((await send(url, 'POST /', { json: 'x'.repeat(98), headers, agent })).status).toBe(200)
      }
    }
    agent.destroy()
  })

  test('a client that expects 100-continue is served, or refused before it sends', async () => {
    const { url } = await start()
    const small = open(url, '/', 'expect: 100-continue\r\ncontent-length: 2')
    const large = open(url, '/', 'expect: 100-continue\r\ncontent-length: 200')
    await once(small.socket, 'data')
    small.socket.write('{}')
    await vi.waitFor(() => expect(small.received).toMatch(/100 Continue[^]*200 OK/), 5000)
    await vi.waitFor(() => expect(large.received).toContain('PAYLOAD_TOO_LARGE'), 5000)
    for (const { socket } of [small, large]) socket.destroy()
  })

  test('the handler does not run for a client that leaves in mid-upload', async () => {
    const { url, seen } = await start()
    const { socket } = open(url, '/', 'content-length: 50')
    socket.write('12')
    await vi.waitFor(() => expect(seen.begun).toBe(1), 5000)
    socket.destroy()
    await vi.waitFor(() => expect(seen).toMatchObject({ handled: 0, statuses: [499] }), 5000)
  })

  test('nor for a body that ends after the timeout', async () => {
    const { url, seen } = await start({ request_timeout: 0.05 })
    const { socket } = open(url, '/', 'content-length: 2')
    socket.write('1')
    await once(socket, 'data')
    await once(socket.end('2'), 'close')
    expect(seen).toMatchObject({ handled: 0, statuses: [504] })
  })
})

test('a built server with a 128 MB heap outlives a 200 MB upload and a million errors', async () => {
  const app = await fixture({
    'routes/list.ts': `import { route } from 'espalier'
      import { z } from 'zod'
      export const POST = route({ body: z.object({ list: z.array(z.string()) }) }, () => 'ok')`,
  }).build()
  const server = await app.start({ NODE_OPTIONS: '--max-old-space-size=128' })

  const upload = open(server.url, '/list', CHUNKED)
  const chunk = Buffer.from(`100000\r\n${' '.repeat(2 ** 20)}\r\n`)
  for (let i = 0; i < 200 && upload.socket.writable; i++) await new Promise((done) => upload.socket.write(chunk, done))
  await vi.waitFor(() => expect(upload.received).toMatch(/^HTTP\/1.1 413/), 5000)
  upload.socket.destroy()

  const wrong = await server.send('POST /list', typed(JSON_TYPE, `{"list":[${'0,'.repeat(1_000_000)}0]}`))
  expect(failures(wrong)).toHaveLength(100)
  expect(wrong.text).toContain('expected string, received number')
  expect((await server.send('POST /list', { json: { list: [] } })).text).toBe('ok')
})
