import { once } from 'node:events'
import http from 'node:http'
import net from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Served } from './dispatch.ts'
import { serveNode } from './node.ts'
import { Sockets } from './sockets.ts'
import { prepareServer, serveUpgrade } from './upgrade.ts'

const SWEEP_MS = 50

/** What a server of Node's calls for its `request` and `upgrade` events. */
export interface NodeHandlers {
  prepare(server: http.Server): void
  request(req: http.IncomingMessage, res: http.ServerResponse): void
  upgrade(server: http.Server, req: http.IncomingMessage, socket: net.Socket, head: Buffer): void
}

export function nodeHandlersOf(core: Served): NodeHandlers {
  return {
    prepare: prepareServer,
    request: (req, res) => serveNode(core, req, res),
    upgrade: serveUpgrade.bind(undefined, core),
  }
}

/** The app's own HTTP server. */
export class Listener {
  readonly #server: http.Server
  readonly #sockets = new Sockets()

  constructor(core: Served) {
    this.#server = http.createServer((req, res) => serveNode(core, req, res))
    prepareServer(this.#server)
    // `Sockets` closes idle connections instead.
    this.#server.keepAliveTimeout = 0
    this.#server.on('connection', (socket) => this.#sockets.add(socket))
    this.#server.on('upgrade', (req, socket, head) => serveUpgrade(core, this.#server, req, socket as net.Socket, head))
  }

  /** Gives the URL. */
  async listen(hostname: string, port: number): Promise<string> {
    try {
      await once(this.#server.listen(port, hostname), 'listening')
    } catch (cause) {
      this.#sockets.destroy()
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
    const sweep = setInterval(() => this.#sockets.isFlushing || this.#server.closeIdleConnections(), SWEEP_MS)

    // A request that is already on its way is read and served.
    if (!this.#sockets.isEmpty) await sleep(SWEEP_MS)
    const finished = await drain()
    while (this.#sockets.isFlushing && performance.now() < deadline) await sleep(10)
    const flushed = !this.#sockets.isFlushing

    clearInterval(sweep)
    this.#sockets.destroy()
    this.#server.close()
    return finished && flushed
  }
}
