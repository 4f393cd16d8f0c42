import type { IncomingMessage, Server, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import type { Writable } from 'node:stream'

// All that the framework reads of Node's insides. Each does without a field that is missing.

interface Handle {
  bytesWritten?: number
  writeQueueSize?: number
}

/** Bun and Deno have members of the same names, which need not mean the same. */
const IS_NODE = !('bun' in process.versions || 'deno' in process.versions)

/**
 * Spares a request with nothing left to read the ticks in which Node would let its stream flow, end and close. They cost
 * a tenth of a request. Node's `optimizeEmptyRequests` does the same, but before it is known whether anyone listens.
 */
export function skipEnding(req: IncomingMessage, hadBody: boolean): void {
  const own = req as IncomingMessage & { _dumped?: boolean; _dumpAndCloseReadable?(): void }
  if (!IS_NODE) return void req.resume()
  own._dumped = true
  if (!hadBody) own._dumpAndCloseReadable?.()
}

/**
 * Sends the head, which states the length, and all of the body in one write. `write` and `end` would first queue them.
 * Gives false where it has done nothing.
 */
export function sendWithHead(res: ServerResponse, latin1: string): boolean {
  const own = res as ServerResponse & { _hasBody?: boolean; _send?(data: string, encoding: string): void }
  if (!IS_NODE || !own._hasBody || !own._send || res.chunkedEncoding) return false
  own._send(latin1, 'latin1')
  return true
}

/** The response that is being made or sent on a socket. */
export function responseOf(socket: Socket): ServerResponse | undefined {
  return (socket as Socket & { _httpMessage?: ServerResponse | null })._httpMessage ?? undefined
}

export function serverOf(socket: Socket): Server | undefined {
  return (socket as Socket & { server?: Server | null }).server ?? undefined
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
