import { ServerResponse, type IncomingMessage, type Server } from 'node:http'
import type { Socket } from 'node:net'
import type { Hooks } from 'crossws'
import { WEBSOCKET_HOOKS } from '../request/h3-private.ts'
import { whereOf } from '../request/recover.ts'
import type { Served } from './dispatch.ts'
import { responseOf } from './node-private.ts'
import { serveNode } from './node.ts'
import { send } from './send.ts'

/** Takes off a server what would cut across the app's own rules. */
export function prepareServer(server: Server): void {
  // Node's own clock ends any request after 300 s. `server.request_timeout` is the one that counts.
  server.requestTimeout = 0
  // Where Node asks, an offer of another protocol stays an ordinary request.
  Object.assign(server, { shouldUpgradeCallback: asksForWebSocket })
}

function asksForWebSocket({ method, headers }: IncomingMessage): boolean {
  return method === 'GET' && headers.upgrade?.toLowerCase() === 'websocket'
}

/** Calls `proceed` when the socket of an `upgrade` event is free: a client may have sent other requests ahead of it. */
export function whenFree(socket: Socket, proceed: () => void): void {
  // Node has taken its own listener off, and an error that nothing hears ends the process.
  if (socket.listenerCount('error') === 0) socket.on('error', () => socket.destroy())
  const earlier = responseOf(socket)
  if (!earlier) return proceed()
  // Node has also stopped telling a response that it may write again.
  const onDrain = (): void => void earlier.emit('drain')
  socket.on('drain', onDrain)
  earlier.once('finish', () => whenFree(socket.off('drain', onDrain), proceed))
}

/** A response for an upgrade that is refused. */
export function responseOn(req: IncomingMessage, socket: Socket): ServerResponse {
  const res = new ServerResponse(req).once('finish', () => socket.destroySoon())
  res.shouldKeepAlive = false
  res.assignSocket(socket)
  socket.on('drain', () => res.emit('drain'))
  return res
}

/** Answers Node's `upgrade` event. The request goes through the app like any other, and upgrades only if a handler says so. */
export function serveUpgrade(core: Served, server: Server, req: IncomingMessage, socket: Socket, head: Buffer): void {
  whenFree(socket, () =>
    asksForWebSocket(req) ? upgrade(core, req, socket, head) : decline(server, req, socket, head),
  )
}

function upgrade(core: Served, req: IncomingMessage, socket: Socket, head: Buffer): void {
  const res = responseOn(req, socket)
  serveNode(core, req, res, (answer) => {
    const { event } = answer
    const hooks = Reflect.get(event.context, WEBSOCKET_HOOKS) as Partial<Hooks> | undefined
    // Any other status is a middleware's refusal, even if the handler ran.
    if (!hooks || answer.status !== 426 || socket.destroyed) return send(answer)
    res.detachSocket(socket)
    // The request lasts as long as its WebSocket, for its signal and for h3's `onDispose`.
    socket.once('close', () => res.emit('close'))
    core.hold(
      import('./websocket.ts')
        .then(({ accept }) => accept(answer, hooks, socket, head))
        .catch((err: unknown) => {
          event.log.error({ ...whereOf(event), err }, 'A WebSocket upgrade failed')
          socket.destroy()
        }),
    )
  })
}

/**
 * Some HTTP clients offer `Upgrade: h2c` with ordinary requests. A Node that has no `shouldUpgradeCallback` has stopped
 * parsing by now, so the request is put back on the socket without the offer, to be read again with its body.
 */
function decline(server: Server, req: IncomingMessage, socket: Socket, head: Buffer): void {
  let text = `${req.method} ${req.url} HTTP/${req.httpVersion}\r\n`
  for (let i = 0; i < req.rawHeaders.length; i += 2) {
    if (req.rawHeaders[i]!.toLowerCase() !== 'upgrade') text += `${req.rawHeaders[i]}: ${req.rawHeaders[i + 1]}\r\n`
  }
  socket.unshift(Buffer.concat([Buffer.from(`${text}\r\n`, 'latin1'), head]))
  server.emit('encrypted' in socket ? 'secureConnection' : 'connection', socket)
}
