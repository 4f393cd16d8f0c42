import type { Answer } from '../request/answer.ts'
import { toBytes } from '../request/chunks.ts'
import { whereOf } from '../request/recover.ts'
import { withBoundedBacklog } from './backlog.ts'

/** An answer's stream on its way out, by a socket or in-process: as bytes, and as long as it says that it is. */
export class Outflow {
  /** An event stream, which a stop ends and does not wait for. */
  readonly isEndless: boolean
  /** Set once it has ended, failed or been cancelled. */
  isOver = false
  readonly #answer: Answer
  readonly #reader: ReadableStreamDefaultReader<unknown>
  /** NaN where no length is stated. */
  #left: number

  /** `cutOff` is called when too much of an event stream is waiting for its client. */
  constructor(answer: Answer, stream: ReadableStream<Uint8Array>, cutOff: () => void) {
    this.#answer = answer
    this.isEndless = answer.isEventStream
    this.#left = Number(answer.headers.get('content-length') ?? NaN)
    const onOverflow = (): void => {
      answer.event.log.warn(
        whereOf(answer.event),
        'An event stream was closed, with more than 16 MiB waiting for its client',
      )
      this.cancel()
      cutOff()
    }
    this.#reader = (this.isEndless ? withBoundedBacklog(stream, onOverflow) : stream).getReader()
  }

  /** Undefined at the end, and after `cancel`. A failure is logged, and thrown. */
  async read(): Promise<Uint8Array | undefined> {
    try {
      const { done, value } = await this.#reader.read()
      if (this.isOver) return undefined
      const chunk = done ? undefined : toBytes(value)
      this.#left -= chunk?.length ?? 0
      // More or fewer bytes than were stated would corrupt or stall a connection.
      if (done ? this.#left > 0 : this.#left < 0)
        throw new RangeError('The body is not as long as its content-length says.')
      this.isOver = done
      return chunk
    } catch (err) {
      if (this.isOver) return undefined
      const { event } = this.#answer
      event.log.error({ ...whereOf(event), err }, 'A response stream failed')
      this.cancel(err)
      throw err
    }
  }

  cancel(reason?: unknown): void {
    this.isOver = true
    this.#reader.cancel(reason).catch(() => {})
  }
}
