import { Answer, type MaybeAnswer } from '../../request/answer.ts'
import type { Step } from '../../request/chain.ts'
import type { RequestEvent } from '../../request/event.ts'
import { indexOfName, indexOfPair, toPairs, type Pairs } from '../../request/header-list.ts'
import { isWhole, madeOf, readerOf } from '../answers.ts'
import { forbidsSharing, varyOf } from './rules.ts'
import { LARGEST_BODY } from './store.ts'
import { watchStaging, type Change } from './watch.ts'

/** What a handler did, apart from all that middleware did. */
export interface Kept {
  body: Uint8Array
  statusText: string
  /** The headers of its reply. */
  own: Pairs
  staged: Change[]
}

const encoder = new TextEncoder()

/** One run of a handler whose answer may be kept. */
export class Run {
  readonly start: number = performance.now()
  /** The request headers that the answer depends on. */
  readonly names: Set<string> = new Set()
  /** The request's headers as the handler saw them. */
  readonly request: Map<string, string>
  isSpoiled = false
  /** Set once the handler has given an answer that may be kept. */
  kept: Kept | undefined
  #ended: Promise<void> | undefined
  #release: (() => void) | undefined

  constructor(event: RequestEvent) {
    this.request = new Map(event.req.headers)
  }

  /** Resolves once the answer has been kept, or will not be. */
  get ended(): Promise<void> {
    return (this.#ended ??= new Promise((resolve) => (this.#release = resolve)))
  }

  release(): void {
    this.#release?.()
  }

  record(event: RequestEvent, step: Step): MaybeAnswer {
    // A cookie counts however it was set, and what is written on Node's own response could not be done again.
    const unwatched = (): string =>
      JSON.stringify([event.res.headers.getSetCookie(), event.exchange.lentHeaders() ?? {}])
    const before = unwatched()
    return watchStaging(
      event,
      () => step(event),
      (answer, staged) => {
        // A middleware that the handler called has answered.
        if (event.heldBy || event.error || unwatched() !== before) this.isSpoiled = true
        if (!this.isSpoiled) this.kept = this.#take(answer, staged)
      },
    )
  }

  #take(answer: Answer, staged: Change[]): Kept | undefined {
    const { event, status, statusText, content, headers } = answer
    const read = readerOf(event, headers)
    if (status !== 200 || !isWhole(content) || content.length > LARGEST_BODY || forbidsSharing(read)) return undefined
    const own = ownHeadersOf(answer)
    if (indexOfName(own, 'set-cookie') !== -1 || staged.some(([, name]) => name === 'set-cookie')) return undefined
    for (const name of varyOf(read)) this.names.add(name)
    // A copy, since the app may use its buffer again, and a small one may be a slice of a large one.
    const body = typeof content === 'string' ? encoder.encode(content) : new Uint8Array(content)
    madeOf.set(body, {})
    return body.length > LARGEST_BODY ? undefined : { body, statusText, own, staged }
  }
}

/** Does to a request what the handler did to another. */
export function replay({ body, statusText, own, staged }: Kept, event: RequestEvent): Answer {
  for (const [how, name, value] of staged) event.res.headers[how](name, value)
  const answer = new Answer(event, 200, body, own.slice())
  answer.statusText = statusText
  return answer
}

/** A header of the reply's may equal a staged one, and on another request still has to win. */
function ownHeadersOf({ event, headers, given }: Answer): Pairs {
  const [all, staged, own] = [toPairs(headers), event.res.pairs ?? [], [] as Pairs]
  for (let i = 0; i < all.length; i += 2) {
    const [name, value] = [all[i]!, all[i + 1]!]
    if (indexOfPair(given, name, value) !== -1 || indexOfPair(staged, name, value) === -1) own.push(name, value)
  }
  return own
}
