import type { RequestEvent } from '../request/event.ts'
import { whereOf } from '../request/recover.ts'
import type { NodeExchange } from './node-exchange.ts'

/** Sends a stream as the body of a response, at the client's pace. It never rejects. */
export async function pump(
  event: RequestEvent,
  stream: ReadableStream<Uint8Array>,
  { core, res }: NodeExchange,
  endless: boolean,
): Promise<void> {
  const reader = stream.getReader()
  let wake: (() => void) | undefined
  let stopped = false
  const stop = (): void => {
    stopped = true
    reader.cancel().catch(() => {})
    wake?.()
  }
  const release = core.traffic.open({
    endless,
    close() {
      stop()
      // Ending a body that has an end of its own would make half of it look whole.
      if (!endless) res.destroy()
    },
  })
  const onClose = (): void => {
    if (!stopped && !res.writableEnded) event.log.info(whereOf(event), 'The client left in mid-stream')
    stop()
  }
  res.on('drain', () => wake?.()).once('close', onClose)
  // A response that is queued behind another on its connection hears nothing when that closes.
  const queuedOn = res.socket ? undefined : res.req.socket?.once('close', onClose)
  // More or fewer bytes than were stated would corrupt or stall the connection.
  res.strictContentLength = true
  // The head waits for a first chunk that is ready, to share its packet, and for no other.
  const flush = setImmediate(() => res.flushHeaders())

  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      if (!res.write(chunk.value) && !stopped) await new Promise<void>((resolve) => (wake = resolve))
    }
    res.end()
  } catch (err) {
    if (!stopped) event.log.error({ ...whereOf(event), err }, 'A response stream failed')
    stop()
    res.destroy()
  } finally {
    clearImmediate(flush)
    queuedOn?.off('close', onClose)
    release()
  }
}
