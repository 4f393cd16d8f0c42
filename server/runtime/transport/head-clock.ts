import { IncomingMessage, type Server } from 'node:http'
import type { Socket } from 'node:net'
import { serverOf } from './node-private.ts'

const watched = new WeakSet<Server>()

/**
 * Node's clock on a request's headers runs on while the socket is not read, and would end a connection for a delay that
 * is the server's own. After this call, a head that `wasHeld` gets its time again. It wraps `emit`, since a listener
 * could not keep Node's or Vite's own from closing the socket.
 */
export function spareHeldHeads(first: Socket, wasHeld: (socket: Socket) => boolean): void {
  const server = serverOf(first)
  if (!server || watched.has(server)) return
  watched.add(server)
  const { emit } = server
  const clocks = new WeakMap<Socket, NodeJS.Timeout>()

  const restart = (socket: Socket, error: Error): boolean => {
    if (!wasHeld(socket)) return false
    const expire = (): unknown => socket.destroyed || restart(socket, error) || socket.destroy(error)
    clocks.set(socket, setTimeout(expire, server.headersTimeout).unref())
    return true
  }

  server.emit = (name: string, ...args: unknown[]): boolean => {
    const [subject, socket] = args as [NodeJS.ErrnoException | undefined, Socket]
    if (subject instanceof IncomingMessage) clearTimeout(clocks.get(subject.socket))
    else if (name === 'clientError' && subject?.code === 'ERR_HTTP_REQUEST_TIMEOUT' && restart(socket, subject))
      return true
    return Reflect.apply(emit, server, [name, ...args]) as boolean
  }
}
