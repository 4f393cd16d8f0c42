import type { Socket } from 'node:net'
import type { Hooks } from 'crossws'
import { _nodeAdapter, type NodeAdapter } from 'crossws/adapters/node'
import type { Answer } from '../request/answer.ts'
import { whereOf } from '../request/recover.ts'
import { watchDisposal, type Served } from './dispatch.ts'
import type { NodeExchange } from './node-exchange.ts'
import { cut, MAX_WAITING } from './stalls.ts'

/** How long a peer has to answer a closing frame. */
const CLOSE_MS = 1000
/** Each write that waits holds a few hundred bytes, however short it is. */
const MAX_WAITING_WRITES = 100_000
/** With this many of its hooks running, no more is read from a peer. */
const MAX_RUNNING = 1000

const adapters = new WeakMap<Served, NodeAdapter>()
const hooksByRequest = new WeakMap<object, Partial<Hooks>>()

/** Makes a WebSocket of the socket whose request has this answer. */
export async function accept(answer: Answer, hooks: Partial<Hooks>, socket: Socket, head: Buffer): Promise<void> {
  const { event } = answer
  const { core, req } = event.exchange as NodeExchange
  event.isAnswered = true
  answer.discard()
  bound(socket, () => event.log.warn(whereOf(event), 'A WebSocket was closed, with too much waiting for its client'))
  core.stalls.watch(socket, MAX_WAITING)

  if (!adapters.has(core)) {
    // The default export refuses Bun and Deno, whose `node:http` is the server here.
    const adapter = _nodeAdapter({
      resolve: (request) => hooksByRequest.get(request) ?? {},
      serverOptions: { maxPayload: core.config.server.body_limit },
    })
    adapters.set(core, adapter)
  }
  hooksByRequest.set(event.req, supervised(core, answer, hooks, socket))
  await adapters.get(core)!.handleUpgrade(req, socket, head, event.req)
  watchDisposal(event)
}

/** Closes the socket at the first write that finds too much waiting before it. */
function bound(socket: Socket, onCut: () => void): void {
  const { write } = socket
  let writes = 0
  let before = 0
  let isFirst = true
  socket.write = (...args: unknown[]): boolean => {
    const waiting = socket.writableLength
    writes = waiting === 0 || waiting < before ? 0 : writes + 1
    before = waiting
    if (!socket.destroyed && (waiting > MAX_WAITING || writes > MAX_WAITING_WRITES)) {
      onCut()
      cut(socket)
    }
    // The handshake is written as text, which would make UTF-8 of its headers.
    if (isFirst && typeof args[0] === 'string') args[0] = Buffer.from(args[0], 'latin1')
    isFirst = false
    return Reflect.apply(write, socket, args) as boolean
  }
}

/** The app's hooks, with the middleware's headers on the 101, failures in the log, and the socket known to a stop. */
function supervised(core: Served, answer: Answer, hooks: Partial<Hooks>, socket: Socket): Partial<Hooks> {
  const { event } = answer
  const logged: Partial<Hooks> = {}
  let running = 0
  for (const name of ['open', 'message', 'close', 'error', 'drain', 'ping', 'pong'] as const) {
    const hook = hooks[name] as ((...args: unknown[]) => unknown) | undefined
    if (!hook) continue
    logged[name] = async (...args: unknown[]): Promise<void> => {
      if (++running === MAX_RUNNING) socket.pause()
      try {
        await hook.apply(hooks, args)
      } catch (err) {
        event.log.error({ ...whereOf(event), err }, `A WebSocket's ${name} hook failed`)
      }
      if (running-- === MAX_RUNNING) socket.resume()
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
