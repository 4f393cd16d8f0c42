import { ServerResponse, type IncomingMessage, type Server } from 'node:http'
import type { Socket } from 'node:net'
import type { Hooks } from 'crossws'
import type { NodeAdapter } from 'crossws/adapters/node'
import type { Answer } from '../request/answer.ts'
import { WEBSOCKET_HOOKS } from '../request/h3-private.ts'
import { whereOf } from '../request/recover.ts'
import type { Served } from './dispatch.ts'
import type { NodeExchange } from './node-exchange.ts'
import { serveNode } from './node.ts'
import { send } from './send.ts'
import { responseOf } from './sockets.ts'

/** How long a peer has to answer a closing frame. */
const CLOSE_MS = 1000

const adapters = new WeakMap<Served, Promise<NodeAdapter>>()
const hooksByRequest = new WeakMap<object, Partial<Hooks>>()

/** Calls `proceed` when the socket of an `upgrade` event is free: a client may have sent other requests ahead of it. */
export function whenFree(socket: Socket, proceed: () => void): void {
  // Node has taken its own listener off, and an error that nothing hears ends the process.
  if (socket.listenerCount('error') === 0) socket.on('error', () => socket.destroy())
  const earlier = responseOf(socket)
  if (earlier) earlier.once('finish', () => whenFree(socket, proceed))
  else proceed()
}

/** A response for an upgrade that is refused. */
export function responseOn(req: IncomingMessage, socket: Socket): ServerResponse {
  const res = new ServerResponse(req).once('finish', () => socket.destroySoon())
  res.shouldKeepAlive = false
  res.assignSocket(socket)
  return res
}

/** Answers Node's `upgrade` event. The request goes through the app like any other, and upgrades only if a handler says so. */
export function serveUpgrade(core: Served, server: Server, req: IncomingMessage, socket: Socket, head: Buffer): void {
  whenFree(socket, () => upgrade(core, server, req, socket, head))
}

function upgrade(core: Served, server: Server, req: IncomingMessage, socket: Socket, head: Buffer): void {
  if (req.headers.upgrade?.toLowerCase() !== 'websocket') return decline(server, req, socket, head)

  const res = responseOn(req, socket)

  serveNode(core, req, res, (answer) => {
    const hooks = Reflect.get(answer.event.context, WEBSOCKET_HOOKS) as Partial<Hooks> | undefined
    // Any other status is a middleware's refusal, even if the handler ran.
    if (!hooks || answer.status !== 426) return send(answer)
    res.detachSocket(socket)
    core.traffic.hold(
      accept(answer, hooks, socket, head).catch((err: unknown) => {
        answer.event.log.error({ ...whereOf(answer.event), err }, 'A WebSocket upgrade failed')
        socket.destroy()
      }),
    )
  })
}

/**
 * Some HTTP clients offer `Upgrade: h2c` with ordinary requests, and Node has stopped parsing by now.
 * So the request is put back on the socket without the offer, to be read again with its body.
 */
function decline(server: Server, req: IncomingMessage, socket: Socket, head: Buffer): void {
  let text = `${req.method} ${req.url} HTTP/${req.httpVersion}\r\n`
  for (let i = 0; i < req.rawHeaders.length; i += 2) {
    if (req.rawHeaders[i]!.toLowerCase() !== 'upgrade') text += `${req.rawHeaders[i]}: ${req.rawHeaders[i + 1]}\r\n`
  }
  socket.unshift(Buffer.concat([Buffer.from(`${text}\r\n`, 'latin1'), head]))
  server.emit('encrypted' in socket ? 'secureConnection' : 'connection', socket)
}

async function accept(answer: Answer, hooks: Partial<Hooks>, socket: Socket, head: Buffer): Promise<void> {
  const { event } = answer
  const { core, req } = event.exchange as NodeExchange
  answer.discard()
  if (!adapters.has(core)) adapters.set(core, createAdapter(core))
  hooksByRequest.set(event.req, supervised(core, answer, hooks, socket))
  await (await adapters.get(core)!).handleUpgrade(req, socket, head, event.req)
}

async function createAdapter(core: Served): Promise<NodeAdapter> {
  const { default: adapter } = await import('crossws/adapters/node')
  return adapter({
    resolve: (request) => hooksByRequest.get(request) ?? {},
    serverOptions: { maxPayload: core.config.server.body_limit },
  })
}

/** The app's hooks, with the middleware's headers on the 101, failures in the log, and the socket known to a stop. */
function supervised(core: Served, answer: Answer, hooks: Partial<Hooks>, socket: Socket): Partial<Hooks> {
  const { event } = answer
  const logged: Partial<Hooks> = {}
  for (const name of ['open', 'message', 'close', 'error', 'drain', 'ping', 'pong'] as const) {
    const hook = hooks[name] as ((...args: unknown[]) => unknown) | undefined
    if (!hook) continue
    logged[name] = async (...args: unknown[]): Promise<void> => {
      try {
        await hook.apply(hooks, args)
      } catch (err) {
        event.log.error({ ...whereOf(event), err }, `A WebSocket's ${name} hook failed`)
      }
    }
  }

  let release: (() => void) | undefined
  return {
    ...logged,
    async upgrade(request) {
      const result = await hooks.upgrade?.(request)
      if (result instanceof Response) return result
      const headers = new Headers(
        [...answer.headers].filter(([name]) => name !== 'content-type' && name !== 'content-length'),
      )
      new Headers(result?.headers).forEach((value, name) => headers.append(name, value))
      return { ...result, headers }
    },
    open(peer) {
      release = core.traffic.open({
        endless: true,
        close() {
          peer.close(1001, 'The server is stopping')
          setTimeout(() => socket.destroy(), CLOSE_MS).unref()
        },
      })
      return logged.open?.(peer)
    },
    async close(peer, details) {
      await logged.close?.(peer, details)
      release?.()
    },
  }
}
