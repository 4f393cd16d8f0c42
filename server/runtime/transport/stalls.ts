import type { Socket } from 'node:net'
import type { Writable } from 'node:stream'
import { progressOf } from './node-private.ts'

/** How much output of an event stream or a WebSocket may wait for its client. */
export const MAX_WAITING: number = 16 * 2 ** 20

interface Watched {
  progress: number | undefined
  /** When the output last moved, or there was none. */
  since: number
  limit: number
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

  /** With more than `limit` bytes waiting, the connection is closed as soon as it is seen not to move. */
  watch(socket: Writable, limit: number = Infinity): void {
    const known = this.#watched.get(socket)
    if (known) return void (known.limit = limit)
    if (socket.destroyed || Math.min(limit, this.#timeoutMs) === Infinity) return
    const watched: Watched = { progress: progressOf(socket), since: performance.now(), limit }
    this.#watched.set(socket, watched)
    socket.on('drain', () => (watched.since = performance.now())).once('close', () => this.#forget(socket))
    this.#timer ??= setInterval(() => this.#check(), Math.min(this.#timeoutMs / 4, 1000)).unref()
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
      const [waiting, progress] = [socket.writableLength, progressOf(socket)]
      if (!waiting || progress !== watched.progress) Object.assign(watched, { progress, since: now })
      else if (now - watched.since >= (waiting > watched.limit ? 1000 : this.#timeoutMs)) cut(socket)
    }
  }
}
