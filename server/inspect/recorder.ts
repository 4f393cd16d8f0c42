import type { AppError } from '../runtime/errors/app-error.ts'
import { sentStatusOf } from '../runtime/middleware/built-in.ts'
import { Answer, type MaybeAnswer } from '../runtime/request/answer.ts'
import { compose, wrap, type Handler, type Step } from '../runtime/request/chain.ts'
import type { RequestEvent } from '../runtime/request/event.ts'
import type { Exchange } from '../runtime/request/exchange.ts'
import { isStandIn } from '../runtime/request/normalize.ts'
import type { PlanKind } from '../runtime/request/plan.ts'
import { pathOfTarget } from '../runtime/request/target.ts'
import type { Observer } from '../runtime/routing/planner.ts'
import { filesIn, type Load, type RouteTable } from '../runtime/table/table.ts'
import type { Logged, RequestLog, Turn } from './request-log.ts'
import type { StepView } from './views.ts'

/** One request while it runs. */
interface Running {
  logged: Logged
  /** The status and the error that the steps further in ended with. */
  status?: number
  error?: AppError
}

const LAYOUT_DATA = 'layout data'

/** What ends a chain where no handler of the app's does. */
const BUILT_IN: Partial<Record<PlanKind, string>> = {
  public: 'a public file',
  redirect: 'the redirect for a trailing slash',
  'method-not-allowed': 'no handler for this method',
  'not-found': 'no route',
  'bad-request': 'a path that cannot be read',
}

/** Writes requests to the log. The dev server builds its plans through this, and a build does not. */
export class Recorder {
  readonly #log: RequestLog
  readonly #placeOf: (error: unknown) => string | undefined
  readonly #running = new WeakMap<Exchange, Running>()

  constructor(log: RequestLog, placeOf: (error: unknown) => string | undefined) {
    this.#log = log
    this.#placeOf = placeOf
  }

  observerOf(table: RouteTable): Observer {
    const pages = new Map(table.routes.map(({ file, page }) => [file, page]))
    const lastStepOf = ({ plan: { kind, route } }: RequestEvent): StepView => {
      if (BUILT_IN[kind] || !route) return { role: 'built in', note: BUILT_IN[kind] }
      const { file } = route
      return pages.get(file) === file ? { role: 'page', file } : { role: kind, file, page: pages.get(file) }
    }
    return {
      compose: (links, handler) => {
        const chain = links.reduceRight(
          (inner, link) => this.#timed(wrap(link, inner), () => ({ role: 'middleware', file: link.file })),
          this.#timed(compose([], handler), lastStepOf),
        )
        return (event) => (this.#running.has(event.exchange) ? chain(event) : this.#record(chain, event))
      },
      errorHandler: (scope, handler) => {
        const { error: file, errorPage: page } = table.scopes[scope]!
        const step = file ? { role: 'error handler', file, page } : { role: 'error page', file: page }
        return (error, event) => this.#during(event, step, () => handler(error, event))
      },
    }
  }

  /** `load`, with each layout's `GET` timed. */
  loaderOf(table: RouteTable, load: Load): Load {
    const files = new Set(filesIn(table, Object.keys(table.scopes), 'layoutData'))
    return async (file) => {
      const module = await load(file)
      if (!files.has(file) || typeof module.GET !== 'function') return module
      const read = module.GET as Handler
      const timed: Handler = (event) => this.#during(event, { role: LAYOUT_DATA, file }, () => read(event))
      // A route's spec is a property of its function.
      return { ...module, GET: Object.assign(timed, read) }
    }
  }

  #record(chain: Step, event: RequestEvent): MaybeAnswer {
    const logged = this.#log.begin(event.method, pathOfTarget(event.exchange.target))
    this.#running.set(event.exchange, { logged })
    return whenDone(chain(event), (answer) => this.#log.end(logged, sentStatusOf(answer!)))
  }

  #timed(step: Step, describe: (event: RequestEvent) => StepView): Step {
    return (event) => {
      const running = this.#running.get(event.exchange)!
      const turn = this.#begin(running, describe(event))
      return whenDone(step(event), (answer) => {
        this.#end(turn, answer)
        if (event.standIn?.isHit && turn.role !== 'middleware') turn.note = 'from the cache'
        turn.ending = this.#endingOf(turn, answer!, running)
        Object.assign(running, { status: answer!.status, error: event.error })
      })
    }
  }

  #during(event: RequestEvent, step: StepView, work: () => unknown): unknown {
    const running = this.#running.get(event.exchange)
    if (!running) return work()
    const turn = this.#begin(running, step)
    try {
      return whenDone(work(), (value) => this.#end(turn, value))
    } catch (thrown) {
      this.#end(turn)
      throw thrown
    }
  }

  #begin({ logged: { turns } }: Running, step: StepView): Turn {
    // Layouts read at the same time as the page and each other, so their time is taken from no other's.
    const isWaiting = ({ role, end }: Turn): boolean => end === undefined && role !== LAYOUT_DATA
    const within = step.role === LAYOUT_DATA ? undefined : turns.findLast(isWaiting)
    const turn = { ...step, start: performance.now(), within }
    turns.push(turn)
    this.#log.changed()
    return turn
  }

  #end(turn: Turn, result?: unknown): void {
    // A client that gets JSON does not go through the page.
    if (!(result instanceof Answer && result.headers.get('content-type')?.startsWith('text/html')))
      turn.page = undefined
    turn.end = performance.now()
    this.#log.changed()
  }

  /** An error's message may quote what the client sent, so only its code and its place are kept. */
  #endingOf({ role }: Turn, answer: Answer, inner: Running): StepView['ending'] {
    const { error } = answer.event
    const status = sentStatusOf(answer)
    if (error && error !== inner.error) {
      const at = this.#place(error)
      return { how: error.status < 500 ? 'refused' : 'threw', status: error.status, code: error.code, at }
    }
    if (answer.status === inner.status) return undefined
    const isEarly = role === 'middleware' && inner.status === undefined
    if (status >= 400 && status < 500) return { how: 'refused', status }
    if (isEarly && status >= 300 && status < 400 && status !== 304) return { how: 'refused', status }
    return role === 'middleware' || status >= 500 ? { how: 'answered', status } : undefined
  }

  #place(error: AppError): string | undefined {
    try {
      return this.#placeOf(isStandIn(error) ? error.source : error)
    } catch {
      // A getter of what was thrown may throw in turn, and a step never may.
      return undefined
    }
  }
}

/** Gives the result itself, since a chain tells by identity whether a middleware returned what `next` gave. */
function whenDone<Value>(result: Value, done: (value?: Awaited<Value>) => void): Value {
  if (result instanceof Promise) result.then(done, () => done())
  else done(result as Awaited<Value>)
  return result
}
