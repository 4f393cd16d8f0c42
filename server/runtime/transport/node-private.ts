import type { ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import type { Writable } from 'node:stream'

// All that the framework reads of Node's insides. Each does without a field that is missing.

interface Handle {
  bytesWritten?: number
  writeQueueSize?: number
}

/** The response that is being made or sent on a socket. */
export function responseOf(socket: Socket): ServerResponse | undefined {
  return (socket as Socket & { _httpMessage?: ServerResponse | null })._httpMessage ?? undefined
}

/** Node parses all that it has read, even of a destroyed socket. This makes it forget each further request at once. */
export function dropFurtherRequests(socket: Socket): void {
  const { parser } = socket as Socket & { parser?: { onIncoming?: () => number } | null }
  if (parser?.onIncoming) parser.onIncoming = () => 0
}

/**
 * How much of a socket's output waits, and a figure that moves whenever the system takes more. The public ones move only
 * when a whole write has gone, and on Bun not at all.
 */
export function outputOf(socket: Writable): { waiting: number; progress: number | undefined } {
  const { _handle: handle, bytesWritten = 0 } = socket as { _handle?: Handle | null; bytesWritten?: number }
  const queued = handle?.writeQueueSize
  return {
    waiting: socket.writableLength || (queued ?? 0),
    progress: queued === undefined ? undefined : (handle?.bytesWritten ?? bytesWritten) - queued,
  }
}
