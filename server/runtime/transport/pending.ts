import type { Answer } from '../request/answer.ts'
import type { RequestEvent } from '../request/event.ts'

/** A request that has no answer yet. */
export interface PendingRequest {
  readonly event: RequestEvent
  readonly deadline: number
  readonly deliver: (answer: Answer) => void
  /** Its neighbours, while it is in a list. */
  earlier: PendingRequest | undefined
  later: PendingRequest | undefined
}

/**
 * A linked list, oldest first. A `Set` would do, but its outgrown tables keep finished requests alive until a full
 * collection, which doubled the cost of an async request.
 */
export class PendingList {
  #first: PendingRequest | undefined = undefined
  #last: PendingRequest | undefined = undefined

  get isEmpty(): boolean {
    return this.#first === undefined
  }

  add(event: RequestEvent, deadline: number, deliver: PendingRequest['deliver']): PendingRequest {
    const request: PendingRequest = { event, deadline, deliver, earlier: this.#last, later: undefined }
    if (this.#last) this.#last.later = request
    else this.#first = request
    return (this.#last = request)
  }

  has(request: PendingRequest): boolean {
    return request.earlier !== undefined || request === this.#first
  }

  delete(request: PendingRequest): boolean {
    if (!this.has(request)) return false
    const { earlier, later } = request
    if (earlier) earlier.later = later
    else this.#first = later
    if (later) later.earlier = earlier
    else this.#last = earlier
    request.earlier = request.later = undefined
    return true
  }

  /** No request may be deleted meanwhile. */
  *all(): Generator<PendingRequest> {
    for (let request = this.#first; request; request = request.later) yield request
  }
}
