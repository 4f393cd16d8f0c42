import type { ServerResponse } from 'node:http'
import type { Socket } from 'node:net'

// All that the framework reads of Node's insides. Where a field is missing, as on Bun, each gives undefined.

/** The response that is being made or sent on a socket. */
export function responseOf(socket: Socket): ServerResponse | undefined {
  return (socket as Socket & { _httpMessage?: ServerResponse | null })._httpMessage ?? undefined
}

/** A figure that moves whenever the system takes more of a socket's output. The public ones wait for a whole write. */
export function progressOf(socket: object): number | undefined {
  const { _handle: handle } = socket as { _handle?: { bytesWritten?: number; writeQueueSize?: number } | null }
  return handle?.writeQueueSize === undefined ? undefined : (handle.bytesWritten ?? 0) - handle.writeQueueSize
}
