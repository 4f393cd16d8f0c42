import type { Socket } from 'node:net'
import type { Writable } from 'node:stream'
import { outputOf } from './node-private.ts'

/** How much output of an event stream or a WebSocket may wait for its client. */
export const MAX_WAITING: number = 16 * 2 ** 20

interface Watched {
  progress: number | undefined
  /** When the output last moved, or there was none. */
  since: number
  limit: number
  /** When no more than the limit was last waiting. */
  withinAt: number
}

const cutOff = new WeakSet<object>()

/** Ends a connection whose client does not read. A reset frees what the system still holds for it. */
export function cut(socket: Writable): void {
  cutOff.add(socket)
  try {
    ;(socket as Socket).resetAndDestroy()
  } catch {
    // Only plain TCP can be reset.
    socket.destroy()
  }
}

export function wasCut(socket: object): boolean {
  return cutOff.has(socket)
}

/** Closes the connections whose output makes no progress for `server.send_timeout`. */
export class Stalls {
  readonly #timeoutMs: number
  readonly #watched = new Map<Writable, Watched>()
  #timer: NodeJS.Timeout | undefined

  constructor(timeoutMs: number) {
    this.#timeoutMs = timeoutMs || Infinity
  }

  /** It is also closed when more than the `given` number of bytes have been waiting for a second. */
  watch(socket: Writable, given?: number): void {
    const known = this.#watched.get(socket)
    const limit = given ?? known?.limit ?? Infinity
    if (known) return void (known.limit = limit)
    if (socket.destroyed || Math.min(limit, this.#timeoutMs) === Infinity) return
    const now = performance.now()
    const watched: Watched = { progress: outputOf(socket).progress, since: now, limit, withinAt: now }
    this.#watched.set(socket, watched)
    socket.on('drain', () => (watched.since = performance.now())).once('close', () => this.#forget(socket))
    this.#timer ??= setInterval(() => this.#check(), Math.min(this.#timeoutMs / 4, 500)).unref()
  }

  #forget(socket: Writable): void {
    this.#watched.delete(socket)
    if (this.#watched.size > 0) return
    clearInterval(this.#timer)
    this.#timer = undefined
  }

  #check(): void {
    const now = performance.now()
    for (const [socket, watched] of this.#watched) {
      const { waiting, progress } = outputOf(socket)
      if (!waiting || progress !== watched.progress) Object.assign(watched, { progress, since: now })
      if (!(waiting > watched.limit)) watched.withinAt = now
      if (now - watched.since >= this.#timeoutMs || now - watched.withinAt >= 1000) cut(socket)
    }
  }
}
