import type { FormState } from '../../shared/field-errors.ts'
import { notFound } from '../errors/app-error.ts'
import { ModuleError } from '../errors/module-error.ts'
import { Answer, type MaybeAnswer } from '../request/answer.ts'
import type { Handler } from '../request/chain.ts'
import type { RequestEvent } from '../request/event.ts'
import { toPairs } from '../request/header-list.ts'
import type { Plan } from '../request/plan.ts'
import { adopt, recover, type ErrorHandler } from '../request/recover.ts'
import { wait, whenReady } from '../request/wait.ts'
import type { AppSource } from '../table/source.ts'
import { scopesOf, type RouteEntry } from '../table/table.ts'
import { formStateOf } from './form.ts'
import { formatOf, varyOnAccept } from './format.ts'
import { Layout, LayoutFailure } from './layout.ts'
import { after, settle, type Maybe } from '../request/maybe.ts'
import { ifShowable } from './navigation/decide.ts'
import { Page } from './page.ts'
import { present, presentData, withValues } from './present.ts'
import { ReadEvent } from './read-event.ts'
import { asShown, showError } from './show.ts'

/** The parts of a plan that turn a handler's data into a page. */
export class Pages {
  readonly #source: AppSource
  readonly #errorsIn: (scopes: string[]) => Promise<ErrorHandler[]>
  readonly #pages = new Map<string, Page>()
  readonly #layouts = new Map<string, Layout>()

  /** `errorsIn` gives the error handlers of a file in these folders, nearest first. */
  constructor(source: AppSource, errorsIn: (scopes: string[]) => Promise<ErrorHandler[]>) {
    this.#source = source
    this.#errorsIn = errorsIn
  }

  /** The handler of a page that has no data. */
  withoutData({ kind }: RouteEntry): Handler {
    return (event) => {
      if (formatOf(event) === 'html') return undefined
      if (kind === 'route') return formatOf(event) === 'json' ? null : undefined
      throw notFound()
    }
  }

  /** A page is for every client that does not prefer JSON. A fallback page is only for one that asks for HTML. */
  presenter({ kind, page: file, scopes }: RouteEntry, form?: FormState): NonNullable<Plan['present']> {
    const page = this.#page(file!, scopes)
    const presenter: Plan['present'] = (event, handler) => {
      const { depth } = event
      const format = formatOf(event)
      const isShown = kind === 'route' ? format !== 'json' : format === 'html'
      let result: Maybe<Answer>
      try {
        result = isShown ? present(page, handler, event, form) : presentData(handler, event)
      } catch (thrown) {
        return this.#recover(event, thrown)
      }
      const { errors } = event.plan
      if (!(result instanceof Promise)) return whenReady(result, errors)
      const fail = (thrown: unknown): MaybeAnswer => this.#recover(event, thrown)
      return wait(event, depth, errors, result, (answer) => whenReady(answer as Answer, errors), fail)
    }
    return page.build === undefined ? presenter : ifShowable(page, presenter)
  }

  /** `_error.page.tsx` for browsers, with what the `_error.ts` beside it returns as its data. */
  errorHandler(file: string, scope: string, handler: ErrorHandler | undefined): ErrorHandler {
    const page = this.#page(file, scopesOf(this.#source.table, scope))
    const show: ErrorHandler = (error, event) => {
      varyOnAccept(event)
      if (formatOf(event) !== 'html') return after(settle(handler?.(error, event)), withValues)
      return Promise.resolve(handler?.(error, event)).then((value) => {
        const given = asShown(value ?? error.toJSON(), event, error.status)
        return given ? inTime(event, [show], showError(page, given, error, event)) : value
      })
    }
    return show
  }

  /** Shows a page again after a 4xx with field errors. The data comes from a run of `GET` inside the same middleware. */
  formRetry(entry: RouteEntry, dataPlan: () => Promise<Plan>): ErrorHandler {
    return async (error, event) => {
      const { fieldErrors, status } = error
      if (status >= 500 || fieldErrors.length === 0) return undefined
      varyOnAccept(event)
      const form = formatOf(event) === 'json' ? undefined : await formStateOf(fieldErrors, event)
      if (!form) return undefined

      const plan: Plan = { ...(await dataPlan()), present: this.presenter(entry, form) }
      const read = new ReadEvent(event, plan)
      const shown = Promise.resolve(plan.run(read)).then((answer) => {
        if (read.error) event.error = read.error
        return new Answer(
          event,
          answer.status === 200 ? status : answer.status,
          answer.content,
          toPairs(answer.headers),
        )
      })
      return inTime(event, plan.errors, shown)
    }
  }

  #recover(event: RequestEvent, thrown: unknown): MaybeAnswer {
    varyOnAccept(event)
    if (!(thrown instanceof LayoutFailure)) return recover(event, thrown, event.plan.errors)
    // In dev, no handler may hide which file is broken.
    if (event.core.dev && thrown.thrown instanceof ModuleError) return recover(event, adopt(event, thrown.error), [])
    return this.#errorsIn(thrown.layout.scopes).then((errors) => recover(event, adopt(event, thrown.error), errors))
  }

  #page(file: string, scopes: string[]): Page {
    if (!this.#pages.has(file)) {
      const layouts = scopes
        .filter((scope) => this.#source.table.scopes[scope]!.layout)
        .map((scope) => this.#layout(scope))
      this.#pages.set(file, new Page(this.#source, file, layouts))
    }
    return this.#pages.get(file)!
  }

  #layout(scope: string): Layout {
    if (!this.#layouts.has(scope)) this.#layouts.set(scope, new Layout(this.#source, scope))
    return this.#layouts.get(scope)!
  }
}

/** A timeout during an error handler is answered with JSON. While a page is made, it goes to these handlers instead. */
function inTime(event: RequestEvent, errors: ErrorHandler[], shown: Promise<Answer>): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const fail = (thrown: unknown): Answer => {
      reject(thrown)
      return new Answer(event, 500, null, [])
    }
    void wait(event, ++event.depth, errors, shown, (answer) => answer as Answer, fail).then(resolve)
  })
}
