import { routineError, type AppError } from '../errors/app-error.ts'
import type { Answer } from '../request/answer.ts'
import type { RequestEvent } from '../request/event.ts'
import { standardAnswer } from '../request/recover.ts'
import { interrupt } from '../request/wait.ts'
import { PendingList, type PendingRequest } from './pending.ts'

/** A response that is still being sent, or a WebSocket. */
export interface Connection {
  /** An event stream or a WebSocket, which a stop closes and does not wait for. */
  endless: boolean
  close(): void
}

/** How long middleware has, after a timeout, to finish the error's response before it is sent without them. */
const GRACE_MS = 500
const LONGEST_TIMER_MS = 2 ** 31 - 1

/** All the work in progress. A synchronous request never enters it, and the others share one timer. */
export class Traffic {
  /** Set by a stop: responses then end their connection. */
  closing = false
  readonly #timeoutMs: number
  /** In order of deadline, since all have the same timeout. */
  readonly #pending = new PendingList()
  readonly #connections = new Set<Connection>()
  #holds = 0
  #timer: NodeJS.Timeout | undefined
  #onIdle: (() => void) | undefined

  constructor(timeoutMs: number) {
    this.#timeoutMs = timeoutMs
  }

  /** Calls `deliver` once: with the answer, or with a 504 if that comes too late. */
  track(event: RequestEvent, result: Promise<Answer>, deliver: PendingRequest['deliver']): void {
    const request = this.#pending.add(event, (event.deadline = performance.now() + this.#timeoutMs), deliver)
    if (this.#timeoutMs > 0 && !this.#timer) this.#arm(this.#timeoutMs)
    void result.then((answer) => this.#land(request, answer))
  }

  /** Makes a stop wait for a promise that never rejects. */
  hold(work: Promise<unknown>): void {
    this.#holds++
    void work.then(() => {
      this.#holds--
      this.#changed()
    })
  }

  /** Gives the function to call when the connection has ended. */
  open(connection: Connection): () => void {
    this.#connections.add(connection)
    if (connection.endless && this.#onIdle) queueMicrotask(() => connection.close())
    return () => {
      this.#connections.delete(connection)
      this.#changed()
    }
  }

  /** Closes what is endless and waits for the rest. Gives false if anything had to be cut short. */
  async drain(timeoutMs: number): Promise<boolean> {
    for (const connection of this.#connections) if (connection.endless) connection.close()
    if (await this.#idle(timeoutMs)) return true

    const wasBusy =
      !this.#pending.isEmpty || this.#holds > 0 || [...this.#connections].some((connection) => !connection.endless)
    for (const request of this.#pending.all())
      this.#giveUp(request, routineError(503, 'SERVICE_UNAVAILABLE', 'The server is stopping'))
    for (const connection of this.#connections) connection.close()
    await this.#idle(GRACE_MS + 50)
    return !wasBusy
  }

  #idle(timeoutMs: number): Promise<boolean> {
    return new Promise((resolve) => {
      const end = (idle: boolean): void => {
        clearTimeout(timer)
        this.#onIdle = undefined
        resolve(idle)
      }
      const timer = setTimeout(end, Math.min(timeoutMs, LONGEST_TIMER_MS), false)
      this.#onIdle = () => end(true)
      this.#changed()
    })
  }

  #changed(): void {
    if (this.#onIdle && this.#pending.isEmpty && this.#connections.size + this.#holds === 0) this.#onIdle()
  }

  #land(request: PendingRequest, answer: Answer): void {
    if (!this.#pending.delete(request)) return answer.discard()
    request.deliver(answer)
    this.#changed()
  }

  #arm(ms: number): void {
    this.#timer = setTimeout(() => this.#expire(), Math.min(ms, LONGEST_TIMER_MS)).unref()
  }

  #expire(): void {
    this.#timer = undefined
    const now = performance.now()
    for (const request of this.#pending.all()) {
      if (request.deadline > now) return this.#arm(Math.ceil(request.deadline - now))
      // A Node handler that writes the response itself has started it, and a running stream is not cut.
      if (request.event.exchange.sentStatus !== undefined) continue
      this.#giveUp(request, routineError(504, 'TIMEOUT', `The request took longer than ${this.#timeoutMs / 1000} s`))
    }
  }

  #giveUp(request: PendingRequest, reason: AppError): void {
    const { event } = request
    if (event.interruption) return
    interrupt(event, reason)
    setTimeout(() => this.#pending.has(request) && this.#land(request, standardAnswer(event, reason)), GRACE_MS).unref()
  }
}
