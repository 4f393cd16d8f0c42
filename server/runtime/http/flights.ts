import type { Answer } from '../reply/answer.ts'
import type { RequestEvent } from '../routing/event.ts'

/** A request that has no answer yet. */
export interface Flight {
  readonly event: RequestEvent
  readonly deadline: number
  readonly deliver: (answer: Answer) => void
  /** Its neighbours, while it is in a list. */
  earlier: Flight | undefined
  later: Flight | undefined
}

/**
 * A linked list, oldest first. A `Set` would do, but its outgrown tables keep finished requests alive until a full
 * collection, which doubled the cost of an async request.
 */
export class Flights {
  #first: Flight | undefined = undefined
  #last: Flight | undefined = undefined

  get isEmpty(): boolean {
    return this.#first === undefined
  }

  add(event: RequestEvent, deadline: number, deliver: Flight['deliver']): Flight {
    const flight: Flight = { event, deadline, deliver, earlier: this.#last, later: undefined }
    if (this.#last) this.#last.later = flight
    else this.#first = flight
    return (this.#last = flight)
  }

  has(flight: Flight): boolean {
    return flight.earlier !== undefined || flight === this.#first
  }

  delete(flight: Flight): boolean {
    if (!this.has(flight)) return false
    const { earlier, later } = flight
    if (earlier) earlier.later = later
    else this.#first = later
    if (later) later.earlier = earlier
    else this.#last = earlier
    flight.earlier = flight.later = undefined
    return true
  }

  /** No flight may be deleted meanwhile. */
  *all(): Generator<Flight> {
    for (let flight = this.#first; flight; flight = flight.later) yield flight
  }
}
