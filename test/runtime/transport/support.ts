import { once } from 'node:events'
import http from 'node:http'
import net from 'node:net'
import { onTestFinished } from 'vitest'
import { ask, send, type Init } from '../../support/client.ts'
import { memoryApp } from '../../support/memory.ts'

export const WAYS = ['in-process', 'socket'] as const

export const only = (handler: unknown) => ({ 'routes/index.ts': { default: handler } })
export const get = (path: string, headers = '') => `GET ${path} HTTP/1.1\r\nHost: x\r\n${headers}\r\n`

/** An app, and one way to send it requests. */
export async function served(way: string, files: Record<string, object>, server: object = {}) {
  const app = await memoryApp(files, { config: { server: { shutdown_timeout: 0.2, ...server } } })
  const url = way === 'socket' ? (await app.listen()).url : ''
  const request = (line: string, init?: Init) => (url ? send(url, line, init) : ask(app, line, init))
  return { app, url, request }
}

/** A connection that has sent `text`, and reads nothing until `read` is called. */
export function connect(url: string, text: string) {
  const socket = net.connect(Number(new URL(url).port), '127.0.0.1').on('error', () => {})
  onTestFinished(() => void socket.destroy())
  socket.pause().write(text, 'latin1')
  const client = {
    socket,
    text: '',
    read() {
      socket.on('data', (data) => (client.text += data.toString('latin1'))).resume()
      return client
    },
  }
  return client
}

/** Another server, on loopback, for the app to call. */
export async function upstream(listener: http.RequestListener) {
  const server = http.createServer(listener).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  return `http://127.0.0.1:${(server.address() as net.AddressInfo).port}`
}
