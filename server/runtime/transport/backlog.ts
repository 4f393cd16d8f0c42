import { toBytes } from '../request/chunks.ts'
import { Collector } from '../request/collector.ts'
import { MAX_WAITING } from './stalls.ts'

const SIP_MS = 100
/** How long a client may stand still before a full backlog that came all at once. */
const PATIENCE_MS = 2000
const SLICE = 65_536

/**
 * An event stream that calls `onOverflow` when too much of it waits for its client.
 *
 * What an app pushes piles up inside its own stream, where nothing can count it. So while the client is behind, all that
 * the source has ready is moved here now and then. A source that fills the limit in one go may be one that makes events
 * only when asked, which is no backlog: that one is left to the client's pace, for as long as the client moves.
 */
export function withBoundedBacklog(
  source: ReadableStream<unknown>,
  onOverflow: () => void,
): ReadableStream<Uint8Array> {
  const reader = source.getReader()
  let queue: ReadableStreamDefaultController<Uint8Array>
  let timer: NodeJS.Timeout | undefined = setTimeout(look, SIP_MS).unref()
  let isReading = false
  let isOver = false
  /** Set while a backlog that came all at once is being sent. */
  let paced: { waiting: number; since: number } | undefined

  const waiting = (): number => -queue.desiredSize!

  /** Takes one chunk or, for a sip, all that comes before the next turn of the event loop. */
  async function take(isSip: boolean): Promise<void> {
    let batch = new Collector(Infinity)
    const flush = (): void => {
      isSip = false
      const bytes = batch.bytes()
      batch = new Collector(Infinity)
      for (let at = 0; at < bytes.length && !isOver; at += SLICE) queue.enqueue(bytes.subarray(at, at + SLICE))
    }
    const turn = isSip ? setImmediate(flush) : undefined
    isReading = true
    try {
      let next = await reader.read()
      for (; !next.done; next = await reader.read()) {
        batch.add(toBytes(next.value))
        if (batch.size > 0 && (!isSip || batch.size > MAX_WAITING)) break
      }
      if (batch.size > MAX_WAITING) paced = { waiting: 0, since: 0 }
      flush()
      if (next.done && !isOver) queue.close()
      isOver ||= next.done
    } catch (error) {
      if (!isOver) queue.error(error)
      isOver = true
      reader.cancel(error).catch(() => {})
    }
    clearImmediate(turn)
    isReading = false
    timer ??= setTimeout(look, SIP_MS).unref()
  }

  function look(): void {
    timer = undefined
    if (isOver) return
    const now = performance.now()
    if (paced && paced.waiting !== waiting()) paced = { waiting: waiting(), since: now }
    if (paced ? now - paced.since > PATIENCE_MS && paced.waiting > 0 : waiting() > MAX_WAITING) return onOverflow()
    if (paced) timer = setTimeout(look, SIP_MS).unref()
    else if (!isReading) void take(true)
  }

  return new ReadableStream<Uint8Array>(
    {
      start: (controller) => void (queue = controller),
      pull() {
        paced = undefined
        if (!isReading) void take(false)
      },
      cancel(reason) {
        isOver = true
        return reader.cancel(reason)
      },
    },
    { highWaterMark: 0, size: (chunk) => chunk.length },
  )
}
