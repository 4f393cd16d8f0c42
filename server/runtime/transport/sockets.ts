import type { Socket } from 'node:net'
import { responseOf } from './node-private.ts'

/** Longer than the 60 s after which common proxies drop an idle connection, so the server never closes one in use. */
const IDLE_MS = 65_000

/**
 * A server's connections. It closes those that were silent from one sweep to the next, since Node's own keep-alive
 * timeout makes and clears a timer for every request. WebSockets have a heartbeat, so they are never silent.
 */
export class Sockets {
  /** The bytes that each had moved by the last sweep, if it was idle then. */
  readonly #moved = new Map<Socket, number | undefined>()
  readonly #timer: NodeJS.Timeout = setInterval(() => this.#sweep(), IDLE_MS).unref()

  get isEmpty(): boolean {
    return this.#moved.size === 0
  }

  get isFlushing(): boolean {
    return [...this.#moved.keys()].some((socket) => socket.writableLength > 0)
  }

  add(socket: Socket): void {
    // Asking now also makes Node remember the address, which it cannot tell after the client has left.
    if (socket.remoteAddress === undefined) return void socket.destroy()
    if (!this.#moved.has(socket))
      this.#moved.set(
        socket.once('close', () => this.#moved.delete(socket)),
        undefined,
      )
  }

  destroy(): void {
    clearInterval(this.#timer)
    for (const socket of this.#moved.keys()) socket.destroy()
  }

  #sweep(): void {
    for (const [socket, before] of this.#moved) {
      const moved = responseOf(socket) || socket.writableLength > 0 ? undefined : socket.bytesRead + socket.bytesWritten
      if (moved !== undefined && moved === before) socket.destroy()
      else this.#moved.set(socket, moved)
    }
  }
}
