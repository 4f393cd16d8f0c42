import { once } from 'node:events'
import { defineWebSocketHandler } from 'h3'
import { expect, test } from 'vitest'
import { WebSocket } from 'ws'
import { requestId, requestLog } from '../../../server/runtime/middleware/index.ts'
import { send } from '../../support/client.ts'
import { behind, recorder } from './support.ts'

async function logged() {
  const { lines, record } = recorder()
  const modules = {
    'routes/users/[id].ts': { GET: async () => 'ok' },
    'routes/hang.ts': { GET: () => new Promise(() => {}) },
    'routes/socket.ts': { GET: defineWebSocketHandler({ open: (peer) => void peer.send('hello') }) },
  }
  const made = await behind([record, requestLog(), requestId()], modules, {
    config: { server: { request_timeout: 0.2 } },
  })
  return { ...made, lines: () => lines.filter(({ msg }) => msg === 'Request') }
}

test('a request is one line, without its query or headers', async () => {
  const { request, lines } = await logged()
  await request('GET /users/7?key=secret', { authorization: 'secret', cookie: 'a=secret', 'x-request-id': 'r1' })
  const fields = { method: 'GET', path: '/users/7', route: '/users/[id]', status: 200, duration: expect.any(Number) }
  expect(lines()).toEqual([{ level: 30, msg: 'Request', requestId: 'r1', ...fields }])
})

test('the path is the one that the client sent', async () => {
  const { app, lines } = await logged()
  await send((await app.listen()).url, 'GET /x/../users/7?key=secret')
  expect(lines()).toMatchObject([{ path: '/x/../users/7', status: 400 }])
})

test('errors and timeouts have the status that was sent', async () => {
  const { request, lines } = await logged()
  for (const line of ['GET /fail', 'GET /nope', 'PUT /users/7', 'GET /hang', 'GET /socket']) await request(line)
  expect(lines().map(({ status }) => status)).toEqual([500, 404, 405, 504, 426])
})

test('an upgrade is a 101 where it reaches a WebSocket handler', async () => {
  const { app, lines } = await logged()
  const { url } = await app.listen()
  const socket = new WebSocket(new URL('/socket', url.replace('http', 'ws')))
  expect(String((await once(socket, 'message'))[0])).toBe('hello')
  socket.terminate()
  expect((await send(url, 'GET /nope', { headers: { connection: 'upgrade', upgrade: 'websocket' } })).status).toBe(404)
  expect(lines().map(({ status }) => status)).toEqual([101, 404])
})
