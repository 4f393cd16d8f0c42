import { once } from 'node:events'
import http from 'node:http'
import net from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Host } from '../app/host.ts'
import { serveNode } from './node.ts'
import { serveUpgrade } from './upgrade.ts'

/** Longer than the 60 s after which common proxies drop an idle connection, so the server never closes one in use. */
const KEEP_ALIVE_MS = 65_000
const SWEEP_MS = 50

/** The app's own HTTP server. */
export class Listener {
  readonly #server: http.Server
  readonly #sockets = new Set<net.Socket>()

  constructor(host: Host) {
    this.#server = http.createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, (req, res) => serveNode(host, req, res))
    this.#server.on('upgrade', (req, socket, head) => serveUpgrade(host, this.#server, req, socket as net.Socket, head))
    this.#server.on('connection', (socket) => {
      // Node remembers the address once asked, and cannot tell it after the client has left.
      void socket.remoteAddress
      if (!this.#sockets.has(socket)) this.#sockets.add(socket.once('close', () => this.#sockets.delete(socket)))
    })
  }

  /** Gives the URL. */
  async listen(hostname: string, port: number): Promise<string> {
    try {
      await once(this.#server.listen(port, hostname), 'listening')
    } catch (cause) {
      const { code, message } = cause as NodeJS.ErrnoException
      const reason = code === 'EADDRINUSE' ? `port ${port} is already in use (EADDRINUSE)` : message
      throw new Error(
        `Cannot listen on ${hostname}:${port}: ${reason}. Set PORT and HOST, or server.port and server.host.`,
      )
    }
    const name =
      hostname === '0.0.0.0' || hostname === '::' ? 'localhost' : net.isIPv6(hostname) ? `[${hostname}]` : hostname
    return `http://${name}:${(this.#server.address() as net.AddressInfo).port}`
  }

  /** Stops accepting, and closes each connection once it is idle. Gives false if a response was cut short. */
  async close(drain: () => Promise<boolean>, timeoutMs: number): Promise<boolean> {
    const deadline = performance.now() + timeoutMs
    // http.Server#close takes a response that is ended but not yet flushed for idle, and would cut it.
    net.Server.prototype.close.call(this.#server)
    const sweep = setInterval(() => this.#isFlushing() || this.#server.closeIdleConnections(), SWEEP_MS)

    // A request that is already on its way is read and served.
    if (this.#sockets.size > 0) await sleep(SWEEP_MS)
    const finished = await drain()
    while (this.#isFlushing() && performance.now() < deadline) await sleep(10)
    const flushed = !this.#isFlushing()

    clearInterval(sweep)
    for (const socket of this.#sockets) socket.destroy()
    this.#server.close()
    return finished && flushed
  }

  #isFlushing(): boolean {
    return [...this.#sockets].some((socket) => socket.writableLength > 0)
  }
}
