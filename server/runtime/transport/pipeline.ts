import { AsyncResource } from 'node:async_hooks'
import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import v8 from 'node:v8'
import { spareHeldHeads } from './head-clock.ts'
import { dropFurtherRequests, responseOf } from './node-private.ts'

/** With this many requests in line, no more is read. Below it the socket is, so that a client is seen to leave. */
const LONGEST_LINE = 32
/** One read may hold two thousand requests, and each takes about this much memory while it waits. */
const REQUEST_BYTES = 3072
const MIB = 2 ** 20

const lines = new WeakMap<Socket, { length: number }>()
/** How many requests wait in all lines of the process, and how many may. */
let waiting = 0
let most: number | undefined

/** Whether an earlier request of the connection is still being answered. */
export function isQueued(req: IncomingMessage, res: ServerResponse): boolean {
  return res.socket === null && (responseOf(req.socket) ?? res) !== res
}

/** Calls `start` when the responses before this one have been sent, so that a connection has one request in work. */
export function waitForTurn({ socket }: IncomingMessage, res: ServerResponse, start: () => void): void {
  const line = lines.get(socket) ?? openLine(socket)
  if (line.length >= LONGEST_LINE && waiting >= (most ??= mostWaiting())) {
    dropFurtherRequests(socket)
    return void socket.destroy()
  }
  waiting++
  if (++line.length >= LONGEST_LINE) {
    socket.pause()
    spareHeldHeads(socket, hasLine)
  }
  // Or the request would start inside the AsyncLocalStorage of the one before it.
  const bound = AsyncResource.bind(start)
  res.once('socket', () => {
    if (socket.destroyed) return forgetLine(socket)
    waiting--
    if (line.length-- === LONGEST_LINE) socket.resume()
    // Node has not finished handing the socket over.
    process.nextTick(bound)
  })
}

/** Call it for a closed connection once nothing holds it. Until then its line takes memory, and so it counts. */
export function forgetLine(socket: Socket): void {
  const line = lines.get(socket)
  if (!line) return
  waiting -= line.length
  line.length = 0
}

/** A quarter of the heap's worth. V8's limit includes up to 192 MiB for new objects, where nothing can stay. */
function mostWaiting(): number {
  return Math.max(v8.getHeapStatistics().heap_size_limit - 192 * MIB, 128 * MIB) / 4 / REQUEST_BYTES
}

function hasLine(socket: Socket): boolean {
  return Boolean(lines.get(socket)?.length)
}

function openLine(socket: Socket): { length: number } {
  const line = { length: 0 }
  lines.set(socket, line)
  // Node resumes the socket after each request that it has parsed.
  socket.on('resume', () => line.length >= LONGEST_LINE && socket.pause())
  // A handler that has not answered yet holds the connection until `send`.
  socket.once('close', () => responseOf(socket)?.headersSent === false || forgetLine(socket))
  return line
}
