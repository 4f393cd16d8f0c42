import { setImmediate } from 'node:timers/promises'
import { specOf } from '../../handlers/define.ts'
import type { Answer, MaybeAnswer } from '../../request/answer.ts'
import type { Handler, Step } from '../../request/chain.ts'
import type { RequestEvent } from '../../request/event.ts'
import { isThenable } from '../../request/kinds.ts'
import { recover } from '../../request/recover.ts'
import type { StandIn } from '../../request/stand-in.ts'
import { wait } from '../../request/wait.ts'
import { keysOf, keyTestOf } from '../../schema/facts.ts'
import type { Schema } from '../../schema/schema.ts'
import { readerOf } from '../answers.ts'
import type { Callback } from '../built-in.ts'
import { HTTP_NAME } from '../options.ts'
import { answerKey, EVERY_HEADER, isKey, shortened, urlKey } from './keys.ts'
import { hasFailed, renewal } from './renew.ts'
import { forbidsSharing, hidesChecks, mayUseCache, varyOf } from './rules.ts'
import { replay, Run, type Kept } from './run.ts'
import { Store } from './store.ts'

export interface Policy {
  seconds: number
  stale: number
  key?: Callback | undefined
}

/** Where `request_timeout` is off a run may never end, and must not hold up its URL for good. */
const JOINABLE_MS = 30_000

/** One request's dealings with the cache. Whether its answer is kept is known only once every middleware has seen it. */
export class Visit implements StandIn {
  /** That of the innermost `cache()`. */
  policy: Policy
  isHit = false
  readonly #event: RequestEvent
  readonly #store: Store
  #hasBegun = false
  #hasKey = false
  #url = ''
  #key = ''
  /** The key under which it last waited for another's run. */
  #waitedAt: string | undefined
  #run: Run | undefined
  #renew: (() => Promise<Answer>) | undefined

  constructor(event: RequestEvent, policy: Policy) {
    this.policy = policy
    this.#event = event
    this.#store = Store.of(event.core)
  }

  answer(event: RequestEvent, step: Step, handler: Handler | undefined): MaybeAnswer {
    if (event !== this.#event) return step(event)
    // A chain inside the handler has middleware that a hit would skip.
    if (this.#hasBegun) this.spoil()
    if (this.#hasBegun || !handler || hasUse(handler)) return step(event)
    this.#hasBegun = true
    if (!mayUseCache(event, handler)) return step(event)

    const { policy } = this
    const proceed = (own: unknown): MaybeAnswer =>
      this.#guarded(() => {
        const url = urlKey(event, policy, handler, own)
        if (url === undefined) return step(event)
        this.#url = shortened(url)
        this.#hasKey = isKey(own)
        return this.#lookUp(step)
      })
    return this.#guarded(() => {
      const own = policy.key?.(event)
      return isThenable(own) ? wait(event, ++event.depth, event.plan.errors, own, proceed) : proceed(own)
    })
  }

  reads({ headers, cookies }: { headers?: Schema; cookies?: Schema }, handler: Handler): void {
    const run = this.#run
    if (!run) return
    if (hidesChecks(handler)) run.isSpoiled = true
    if (cookies) run.names.add('cookie')
    if (!headers) return
    const names = keyTestOf(headers) ? keysOf(headers).map(({ key }) => key.toLowerCase()) : [EVERY_HEADER]
    for (const name of names) run.names.add(name)
  }

  /** Node middleware keeps its user and its session there, and sets the session's cookie only as the head is written. */
  lends(): void {
    // On a hit, the run is a renewal, which begins only once the answer has been sent.
    if (!this.#hasKey && (!this.isHit || this.#event.isAnswered)) this.spoil()
  }

  spoil(): void {
    if (this.#run) this.#run.isSpoiled = true
  }

  sent(answer: Answer): void {
    const [event, run, renew] = [this.#event, this.#run, this.#renew]
    if (!run) return
    const read = readerOf(event, answer.headers)
    // compress() varies by this, but what is kept is not yet compressed.
    const names = varyOf(read).filter((name) => name !== 'accept-encoding')
    if (event.interruption || event.error || forbidsSharing(read)) return this.#end(run)
    if (!renew) return this.#end(run, names)

    const renewed = setImmediate().then(async () => {
      if (!hasFailed(await renew())) this.#store.delete(this.#key)
      this.#end(run, names)
    })
    event.core.hold(renewed)
  }

  #lookUp(step: Step): MaybeAnswer {
    const [event, store] = [this.#event, this.#store]
    const names = store.namesAt(this.#url)
    const key = (this.#key = answerKey(this.#url, names, event.req.headers))
    const now = performance.now()
    const entry = store.entryAt(key)
    const known = store.running.get(key)
    const other = known && now - known.start < JOINABLE_MS ? known : undefined
    // A handler may leave out the body for a HEAD.
    const mayKeep = event.method === 'GET' && !event.isAnswered

    if (entry && now < entry.staleUntil && this.#isCoveredBy(names)) {
      if (now >= entry.freshUntil && !other && mayKeep) this.#renew = renewal(event, step, this.#begin())
      this.isHit = true
      return replay(entry, event)
    }
    if (other && this.#waitedAt !== key) {
      this.#waitedAt = key
      return wait(event, ++event.depth, event.plan.errors, other.ended, () => this.#guarded(() => this.#lookUp(step)))
    }
    return mayKeep ? this.#begin().record(event, step) : step(event)
  }

  /** This request's middleware may vary by more than that of the requests before it did. */
  #isCoveredBy(names: readonly string[]): boolean {
    const event = this.#event
    return varyOf(readerOf(event, event.staged?.headers)).every((name) => names.includes(name))
  }

  #begin(): Run {
    this.#run = new Run(this.#event)
    this.#store.running.set(this.#key, this.#run)
    return this.#run
  }

  /** With `more`, the names that the sent answer varies by, it keeps what the run gave. */
  #end(run: Run, more?: string[]): void {
    const store = this.#store
    if (more && run.kept) this.#keep(run, run.kept, more)
    if (store.running.get(this.#key) === run) store.running.delete(this.#key)
    this.#run = undefined
    run.release()
  }

  #keep(run: Run, kept: Kept, more: string[]): void {
    const [store, url] = [this.#store, this.#url]
    const names = [...new Set([...store.namesAt(url), ...run.names, ...more])].sort()
    if (names.some((name) => name !== EVERY_HEADER && !HTTP_NAME.test(name))) return
    if (names.length > 0) store.setNames(url, names)
    const freshUntil = performance.now() + this.policy.seconds * 1000
    const staleUntil = freshUntil + this.policy.stale * 1000
    store.setEntry(answerKey(url, names, run.request), { ...kept, freshUntil, staleUntil })
  }

  /** A step never throws. */
  #guarded(work: () => MaybeAnswer): MaybeAnswer {
    try {
      return work()
    } catch (thrown) {
      return recover(this.#event, thrown, this.#event.plan.errors)
    }
  }
}

/** Such a route ends in a chain of its own, and the cache acts at the end of that. */
function hasUse(handler: Handler): boolean {
  const use = specOf(handler)?.use
  return use !== undefined && [use].flat(Infinity).length > 0
}
