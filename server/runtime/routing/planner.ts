import { payloadTooLarge, routineError } from '../errors/app-error.ts'
import { specOf } from '../handlers/define.ts'
import { loadMiddleware, loadRoute, type RouteModule } from '../handlers/load.ts'
import { Pages } from '../pages/index.ts'
import { declined, unlessLink } from '../pages/navigation/decide.ts'
import { finish } from '../pages/navigation/finish.ts'
import { compose, type Handler, type Link, type Step } from '../request/chain.ts'
import type { Plan, PlanKind } from '../request/plan.ts'
import { recover, type ErrorHandler } from '../request/recover.ts'
import { reply } from '../request/reply.ts'
import { loadFunction } from '../table/load.ts'
import type { AppSource } from '../table/source.ts'
import { chainOf, METHODS, paramNames, type Method, type RouteEntry } from '../table/table.ts'
import type { Resource } from './matcher.ts'

/** The middleware and error handlers around a file, loaded. */
export interface Chain {
  links: Link[]
  errors: ErrorHandler[]
  middleware: string[]
}

/** How the dev server times the parts of a plan, for the inspector. Elsewhere there is none. */
export interface Observer {
  compose: typeof compose
  errorHandler(scope: string, handler: ErrorHandler): ErrorHandler
}

/**
 * Loads the modules that a request needs and builds its plan. A module that fails to load becomes a step that throws
 * in its place, so a broken guard lets nothing through and the middleware outside it still runs.
 */
export class Planner {
  readonly #source: AppSource
  readonly #bodyLimit: number
  readonly #observer: Observer | undefined
  readonly #pages: Pages
  readonly #chains = new Map<string, Promise<Chain>>()

  constructor(source: AppSource, bodyLimit: number, observer?: Observer) {
    this.#source = source
    this.#observer = observer
    this.#bodyLimit = bodyLimit
    this.#pages = new Pages(source, async (scopes) => (await this.#around(scopes)).errors)
  }

  /** What wraps an answer that no file gives. */
  outermost(): Promise<Chain> {
    return this.#cached('', async () => {
      const { table } = this.#source
      const errors = await this.#errorHandlers(table.rootScope)
      return { errors, middleware: table.middleware, links: await this.#links(table.middleware, errors) }
    })
  }

  plan(kind: PlanKind, around: Chain, handler: Handler, entry?: RouteEntry): Plan {
    const chain = (last: Handler): Step => (this.#observer?.compose ?? compose)(around.links, last)
    const navigates = this.#source.build !== undefined
    const hasOwnAnswer = kind === 'public' || (entry && !entry.page && kind !== 'method-not-allowed')
    return {
      kind,
      route: entry && Object.freeze({ path: entry.path, file: entry.file }),
      params: entry ? paramNames(entry.segments) : [],
      middleware: around.middleware,
      bodyLimit: this.#bodyLimit,
      status: kind === 'fallback' ? 404 : 200,
      errors: around.errors,
      present: undefined,
      run: navigates && hasOwnAnswer ? unlessLink(chain(handler), chain(declined)) : chain(handler),
      finish: navigates ? finish : undefined,
    }
  }

  /** `method` is `*` for one that no file can name. */
  async planFor(resource: Resource, method: Method | '*'): Promise<Plan> {
    const entry = entryFor(resource, method)
    if (!entry)
      return this.#refuse(
        resource,
        method,
        resource.entries.map((other) => other.method!),
      )

    const [around, module] = await Promise.all([
      this.#around(entry.scopes),
      loadRoute(this.#source.load, entry).catch(broken),
    ])
    const { handlers } = module
    const reads = method === 'GET' || method === 'HEAD'
    const own = (method === '*' ? undefined : handlers[method]) ?? (reads ? handlers.GET : undefined) ?? handlers['*']
    const handler =
      own ?? (entry.page && (reads || entry.kind === 'fallback') ? this.#pages.withoutData(entry) : undefined)
    if (!handler) return this.#refuse(resource, method, [...Object.keys(handlers), ...(entry.page ? ['GET'] : [])])

    const bodyLimit = specOf(handler)?.bodyLimit ?? this.#bodyLimit
    const plan = this.plan(resource.kind, around, reads ? handler : limited(handler, bodyLimit), entry)
    plan.bodyLimit = bodyLimit
    if (!entry.page) return plan
    if (reads || entry.kind === 'fallback') plan.present = this.#pages.presenter(entry)
    else plan.errors = [this.#pages.formRetry(entry, () => this.#dataPlan(resource)), ...plan.errors]
    return plan
  }

  /** The plan that gives a page its data again, inside middleware that has already run. */
  async #dataPlan(resource: Resource): Promise<Plan> {
    const entry = entryFor(resource, 'GET')!
    const [around, { handlers }] = await Promise.all([
      this.#around(entry.scopes),
      loadRoute(this.#source.load, entry).catch(broken),
    ])
    return this.plan(
      'route',
      { ...around, links: [] },
      handlers.GET ?? handlers['*'] ?? this.#pages.withoutData(entry),
      entry,
    )
  }

  /** The 405, or the 204 for OPTIONS, inside the middleware that all of the URL's files share. */
  async #refuse({ entries }: Resource, method: string, exported: string[]): Promise<Plan> {
    const entry = entries[0]!
    const around = await this.#around(
      entry.scopes.filter((scope) => entries.every((other) => other.scopes.includes(scope))),
    )
    const allow = METHODS.filter(
      (one) => one === 'OPTIONS' || exported.includes(one) || (one === 'HEAD' && exported.includes('GET')),
    ).join(', ')
    if (method === 'OPTIONS') return this.plan('route', around, () => reply(204, undefined, { allow }), entry)

    const refuse: Handler = (event) => {
      event.res.headers.set('allow', allow)
      return recover(event, routineError(405, 'METHOD_NOT_ALLOWED', `This URL takes ${allow}`), around.errors)
    }
    return this.plan('method-not-allowed', around, refuse, entry)
  }

  #around(scopes: string[]): Promise<Chain> {
    const scope = scopes.at(-1)
    if (scope === undefined) return this.outermost()
    return this.#cached(scope, async () => {
      const { table } = this.#source
      const outer = await this.#around(scopes.slice(0, -1))
      const errors = scope === table.rootScope ? outer.errors : [...(await this.#errorHandlers(scope)), ...outer.errors]
      const file = table.scopes[scope]!.middleware
      const links = [...outer.links, ...(await this.#links(file ? [file] : [], errors))]
      return { links, errors, middleware: chainOf(table, scopes) }
    })
  }

  #cached(key: string, make: () => Promise<Chain>): Promise<Chain> {
    if (!this.#chains.has(key)) this.#chains.set(key, make())
    return this.#chains.get(key)!
  }

  async #links(files: string[], errors: ErrorHandler[]): Promise<Link[]> {
    const lists = await Promise.all(
      files.map((file) => loadMiddleware(this.#source.load, file).catch((error: unknown) => [thrower(error)])),
    )
    return lists.flatMap((list, index) => list.map((middleware) => ({ middleware, file: files[index], errors })))
  }

  async #errorHandlers(scope: string): Promise<ErrorHandler[]> {
    const { error, errorPage } = this.#source.table.scopes[scope] ?? {}
    const handler = error
      ? await loadFunction<ErrorHandler>(this.#source.load, error, 'a function of (error, event)').catch(thrower)
      : undefined
    const whole = errorPage ? this.#pages.errorHandler(errorPage, scope, handler) : handler
    return whole ? [this.#observer?.errorHandler(scope, whole) ?? whole] : []
  }
}

function entryFor({ entries }: Resource, method: string): RouteEntry | undefined {
  const named = (wanted: string | undefined): RouteEntry | undefined => entries.find((entry) => entry.method === wanted)
  return named(method) ?? (method === 'HEAD' ? named('GET') : undefined) ?? named(undefined)
}

function thrower(error: unknown): () => never {
  return () => {
    throw error
  }
}

function broken(error: unknown): RouteModule {
  return { handlers: { '*': thrower(error) }, trailingSlash: undefined }
}

/** Refuses a declared length at once. A body of unknown length is counted as it is read. */
function limited(handler: Handler, limit: number): Handler {
  return (event) => {
    if (Number(event.headerOf('content-length')) > limit) throw payloadTooLarge(limit)
    return handler(event)
  }
}
