import { once } from 'node:events'
import net from 'node:net'
import { onTestFinished } from 'vitest'
import type { Server } from '../support/fixture.ts'

/** Registers with a running starter, and gives a way to send requests as that user. */
export async function signedIn({ send }: Server) {
  const json = { email: 'gardener@example.com', password: 'pleached lime walk' }
  await send('POST /api/v1/users', { json })
  const { token } = (await send('POST /api/v1/session', { json })).body as { token: string }
  return (line: string, json?: unknown) => send(line, { json, headers: { authorization: `Bearer ${token}` } })
}

/** A TCP proxy to a database on loopback, for one test. It can forget its connections, as a firewall does. */
export async function forgetfulProxy(target: string) {
  const sockets: net.Socket[] = []
  const url = new URL(target)
  const port = Number(url.port)
  const server = net.createServer({ allowHalfOpen: true }, (near) => {
    const far = net.connect({ port, host: '127.0.0.1', allowHalfOpen: true })
    for (const socket of [near, far]) sockets.push(socket.on('error', () => {}))
    near.pipe(far).pipe(near)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => {
    server.close()
    for (const socket of sockets) socket.destroy()
  })
  url.port = String((server.address() as net.AddressInfo).port)
  return {
    url: url.href,
    /** The connections that exist stay open and pass nothing on. New ones work. */
    forget() {
      for (const socket of sockets) socket.unpipe().resume()
    },
  }
}
