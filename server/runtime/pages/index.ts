import type { FormState } from '../../shared/field-errors.ts'
import { notFound } from '../errors/app-error.ts'
import type { Answer } from '../request/answer.ts'
import type { Handler } from '../request/chain.ts'
import { copyRequest } from '../request/copy.ts'
import type { RequestEvent } from '../request/event.ts'
import { headersOver, toPairs } from '../request/header-list.ts'
import { isData } from '../request/kinds.ts'
import { preferredFormat } from '../request/negotiate.ts'
import type { Plan } from '../request/plan.ts'
import type { ErrorHandler } from '../request/recover.ts'
import { reply, Reply } from '../request/reply.ts'
import { toAnswer } from '../request/to-answer.ts'
import type { AppSource } from '../table/source.ts'
import { filesIn, scopesOf, type RouteEntry } from '../table/table.ts'
import { formStateOf } from './form.ts'
import { PageRenderer } from './render.ts'

/** The parts of a plan that turn a handler's data into a page. */
export class Pages {
  readonly #source: AppSource
  readonly #renderers = new Map<string, PageRenderer>()

  constructor(source: AppSource) {
    this.#source = source
  }

  /** The handler of a page that has no data. */
  withoutData({ kind }: RouteEntry): Handler {
    return (event) => {
      if (formatOf(event) === 'html') return undefined
      if (kind === 'route') return formatOf(event) === 'json' ? null : undefined
      varyOnAccept(event)
      throw notFound()
    }
  }

  /** A page is for every client that does not prefer JSON. A fallback page is only for one that asks for HTML. */
  presenter({ kind, page, scopes }: RouteEntry, form?: FormState): NonNullable<Plan['present']> {
    return (value, event) => {
      varyOnAccept(event)
      const format = formatOf(event)
      if (kind === 'route' ? format === 'json' : format !== 'html') return undefined
      return this.#show(event, page!, scopes, value, event.plan.status, { params: event.params, form })
    }
  }

  /** `_error.page.tsx` for browsers, with what the `_error.ts` beside it returns as its data. */
  errorHandler(page: string, scope: string, handler: ErrorHandler | undefined): ErrorHandler {
    const scopes = scopesOf(this.#source.table, scope)
    return (error, event) => {
      varyOnAccept(event)
      if (formatOf(event) !== 'html') return handler?.(error, event)
      return Promise.resolve(handler?.(error, event)).then(
        (value) =>
          this.#show(event, page, scopes, value ?? error.toJSON(), error.status, { params: event.params, error }) ??
          value,
      )
    }
  }

  /** Shows a page again after a 4xx with field errors. The data comes from a run of `GET` inside the same middleware. */
  formRetry(entry: RouteEntry, dataPlan: () => Promise<Plan>): ErrorHandler {
    return async (error, event) => {
      const { fieldErrors } = error
      if (error.status >= 500 || fieldErrors.length === 0) return undefined
      varyOnAccept(event)
      const form = formatOf(event) === 'json' ? undefined : await formStateOf(fieldErrors, event)
      if (!form) return undefined

      const plan: Plan = { ...(await dataPlan()), present: this.presenter(entry, form) }
      const read = event.fork(plan, copyRequest(event.req, { method: 'GET' }))
      const answer = await plan.run(read)
      if (read.error) event.error = read.error
      return answer.status === 200 ? reply(error.status, answer) : answer
    }
  }

  /** Undefined where the value is no data, such as a redirect. */
  #show(
    event: RequestEvent,
    page: string,
    scopes: string[],
    value: unknown,
    status: number,
    props: object,
  ): Promise<Answer> | undefined {
    const given = value instanceof Reply ? (value as Reply) : reply(event.staged?.status ?? status, value)
    if (!isData(given.body) || given.status === 204 || (given.status >= 300 && given.status < 400)) return undefined

    if (!this.#renderers.has(page))
      this.#renderers.set(page, new PageRenderer(this.#source, page, filesIn(this.#source.table, scopes, 'layout')))
    const headers = headersOver(toPairs(given.headers ?? []))
    headers.set('content-type', 'text/html; charset=utf-8')
    return this.#renderers
      .get(page)!
      .render(event, { data: given.body, ...props })
      .then((html) => toAnswer(reply(given.status, html, headers), event, status))
  }
}

function formatOf(event: RequestEvent): 'html' | 'json' | undefined {
  return preferredFormat(event.req.headers.get('accept'))
}

function varyOnAccept({ res: { headers } }: RequestEvent): void {
  if (!/(?:^|,)\s*accept\s*(?:,|$)/i.test(headers.get('vary') ?? '')) headers.append('vary', 'Accept')
}
