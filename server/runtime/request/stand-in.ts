import type { Schema } from '../schema/schema.ts'
import type { Answer, MaybeAnswer } from './answer.ts'
import type { Handler, Step } from './chain.ts'
import type { RequestEvent } from './event.ts'

/** What `cache()` leaves on a request, so that it acts at the end of the chain wherever it stands in it. */
export interface StandIn {
  /** Whether the request got a kept answer. */
  readonly isHit: boolean
  /** Takes the place of `step`, which runs `handler`. That is undefined where the step only goes on to another chain. */
  answer(event: RequestEvent, step: Step, handler: Handler | undefined): MaybeAnswer
  /** A route or a layout is about to read the request with these schemas. */
  reads(spec: { headers?: Schema; cookies?: Schema }, handler: Handler): void
  /** Node's own request and response are being asked for. */
  lends(): void
  /** The answer that is being made must not be used again. */
  spoil(): void
  /** Every middleware has had its say, and this is what the client gets. */
  sent(answer: Answer): void
}
