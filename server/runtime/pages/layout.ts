import { createHash } from 'node:crypto'
import type { AppError } from '../errors/app-error.ts'
import { specOf } from '../handlers/define.ts'
import { loadLayoutData } from '../handlers/load.ts'
import { Answer } from '../request/answer.ts'
import type { Handler } from '../request/chain.ts'
import type { RequestEvent } from '../request/event.ts'
import { addsUp, toPairs } from '../request/header-list.ts'
import { discard, isData, isRedirect, isResponse } from '../request/kinds.ts'
import { BODY_HEADERS, statusOfThrown } from '../request/normalize.ts'
import type { Plan } from '../request/plan.ts'
import { report } from '../request/recover.ts'
import { Reply } from '../request/reply.ts'
import type { AppSource } from '../table/source.ts'
import { chainOf, scopesOf } from '../table/table.ts'
import { NO_DATA, toData, type Data } from './data.ts'
import { after, attempt, once, settle, type Maybe } from '../request/maybe.ts'
import { ReadEvent } from './read-event.ts'

/** A layout's data or render has failed. The error is logged already. */
export class LayoutFailure {
  readonly layout: Layout
  readonly error: AppError
  readonly thrown: unknown

  constructor(layout: Layout, error: AppError, thrown?: unknown) {
    this.layout = layout
    this.error = error
    this.thrown = thrown
  }
}

export type LayoutResult = Data | LayoutFailure

/** One `_layout` and its data file. It keeps each request's result on that request's event, so its `GET` runs once. */
export class Layout {
  readonly file: string
  /** The folders that contain it, root first. */
  readonly scopes: string[]
  readonly #dataFile: string | undefined
  readonly #handler: () => Maybe<Handler>
  /** How many middleware files are at or above its folder. */
  readonly #guards: number
  /** The params of its folder and those above. */
  readonly #params: string[]
  readonly #id: number
  readonly #result = Symbol('layout')

  constructor({ table, load }: AppSource, scope: string) {
    const { layout, layoutData } = table.scopes[scope]!
    this.file = layout!
    this.scopes = scopesOf(table, scope)
    this.#dataFile = layoutData
    this.#handler = once(() => loadLayoutData(load, layoutData!))
    this.#guards = chainOf(table, this.scopes).length
    this.#params = [...scope.matchAll(/\[(?:\.\.\.)?([^[\]]+)\]/g)].map(([, name]) => name!)
    this.#id = createHash('sha256').update(scope).digest().readUInt32BE()
  }

  /** The browser keeps it mounted for as long as this stays the same. Two layouts may export one component. */
  keyFor({ rawParams }: RequestEvent): string {
    return JSON.stringify([this.#id, ...this.#params.map((name) => rawParams[name])])
  }

  /** Whether it needs nothing from middleware, or all at and above its folder have called `next`. */
  mayRun({ plan, heldBy }: RequestEvent): boolean {
    if (this.#dataFile === undefined) return true
    const passed = heldBy?.file === undefined ? plan.middleware.length : plan.middleware.indexOf(heldBy.file)
    return passed >= this.#guards
  }

  /** Never throws or rejects. */
  run(event: RequestEvent): Maybe<LayoutResult> {
    const known = event[this.#result] as Maybe<LayoutResult> | undefined
    if (known || this.#dataFile === undefined) return known ?? NO_DATA
    return (event[this.#result] = attempt<LayoutResult>(
      () => after(this.#handler(), (handler) => this.#read(handler, event)),
      (thrown) => this.fail(event, report(event, this.#asGuardMistake(thrown) ?? thrown), thrown),
    ))
  }

  /** Leaves it out of this request's error page. */
  fail(event: RequestEvent, error: AppError, thrown?: unknown): LayoutFailure {
    return (event[this.#result] = new LayoutFailure(this, error, thrown))
  }

  #read(handler: Handler, outer: RequestEvent): Maybe<Data> {
    // Behind a `use`, the handler's value and what it throws become an answer, so they are taken on their way there.
    let inner: { value: unknown } | { thrown: unknown } | undefined
    const keep = (result: typeof inner): Answer => {
      inner = result
      return new Answer(event, 200, null, [])
    }
    const present: Plan['present'] = (_, last) =>
      attempt(
        () => after(settle(last(event)), (value) => (value instanceof Answer ? value : keep({ value }))),
        (thrown) => keep({ thrown }),
      )
    const route = { path: outer.route?.path ?? '/', file: this.#dataFile! }
    const event: ReadEvent = new ReadEvent(outer, { ...outer.plan, route, status: 200, errors: [], present })

    return after(settle(handler(event)), (value) => {
      if (!(value instanceof Answer)) return this.#toData(value, event, handler)
      if (event.error) throw event.error
      if (inner && 'thrown' in inner) throw inner.thrown
      return this.#toData(inner ? inner.value : value, event, handler)
    })
  }

  #toData(value: unknown, event: RequestEvent, handler: Handler): Data {
    const given = value instanceof Reply ? (value as Reply) : undefined
    const body = given ? given.body : value
    const status = given?.status ?? event.staged?.status ?? 200
    if (body instanceof Error) throw body
    if (!isData(body)) {
      discard(body)
      throw this.#noGuard('returned a redirect, a Response or a raw body')
    }
    if (isRefusal(status)) throw this.#noGuard(`answered with status ${status}`)
    // A page's status is not a layout's to set, so here an undeclared one could only be a way around the filter.
    const responses = specOf(handler)?.responses
    if (responses && status >= 400 && !(status in responses))
      throw new Error(`${this.#dataFile} answered with status ${status}, which its \`responses\` does not declare.`)

    const data = toData(body ?? null, event)
    const pairs = toPairs(given?.headers ?? [])
    for (let i = 0; i < pairs.length; i += 2) {
      const name = pairs[i]!
      if (!BODY_HEADERS.includes(name)) event.res.headers[addsUp(name) ? 'append' : 'set'](name, pairs[i + 1]!)
    }
    return data
  }

  #asGuardMistake(thrown: unknown): Error | undefined {
    if (isRedirect(thrown) || isResponse(thrown)) return this.#noGuard('threw a redirect or a Response')
    const status = statusOfThrown(thrown)
    return status !== undefined && isRefusal(status) ? this.#noGuard(`threw a ${status}`, thrown) : undefined
  }

  #noGuard(what: string, cause?: unknown): Error {
    return new Error(
      `${this.#dataFile} ${what}. A layout's data is no guard: the page's GET runs at the same time, and JSON clients skip it. ` +
        `Redirect or refuse in a _middleware file in ${this.scopes.at(-1)}/.`,
      cause instanceof Error ? { cause } : {},
    )
  }
}

function isRefusal(status: number): boolean {
  return status === 401 || status === 403 || (status >= 300 && status < 400)
}
