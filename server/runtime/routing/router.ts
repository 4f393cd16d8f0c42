import type { BaseConfig } from '../config/schema.ts'
import { notFound, routineError } from '../errors/app-error.ts'
import { PublicFiles } from '../public/files.ts'
import type { Handler } from '../request/chain.ts'
import type { Plan, PlanKind } from '../request/plan.ts'
import { recover } from '../request/recover.ts'
import { reply } from '../request/reply.ts'
import { loadModule } from '../table/load.ts'
import type { AppSource } from '../table/source.ts'
import { METHODS, type Method } from '../table/table.ts'
import { Matcher, type Found, type Resource } from './matcher.ts'
import { climbs, pathBelow, splitPath, type SplitPath } from './path.ts'
import { Planner, type Chain, type Observer } from './planner.ts'

export type RouterSettings = Pick<BaseConfig['server'], 'body_limit' | 'trailing_slash'>

/** What will answer a request. */
export interface Match {
  plan: Plan
  params: Record<string, string>
  /** The public file, the path redirected to, or why the path is bad. */
  detail?: string
}

type Matching = Match | Promise<Match>

interface PlannedResource extends Resource {
  plans: Map<string, Plan>
  /** Whether the other spelling of the URL redirects here. It is known once the files have been loaded. */
  redirects: boolean | undefined
}

const NO_VALUES: string[] = []

/** Decides what answers a request. It runs no handler, and is async only while it loads modules. */
export class Router {
  readonly source: AppSource
  readonly #base: string
  readonly #settings: RouterSettings
  readonly #matcher: Matcher<PlannedResource>
  readonly #planner: Planner
  readonly #public: PublicFiles
  readonly #hasSlashRoutes: boolean
  #outermost: Chain | undefined
  #notFound: Plan | undefined

  constructor(source: AppSource, settings: RouterSettings, observer?: Observer) {
    this.source = source
    this.#base = source.base ?? ''
    this.#settings = settings
    this.#matcher = new Matcher(source.table.routes, ({ kind, entries }) => ({
      kind,
      entries,
      plans: new Map(),
      redirects: undefined,
    }))
    this.#planner = new Planner(source, settings.body_limit, observer)
    this.#hasSlashRoutes = source.table.routes.some(({ path }) => path.length > 1 && path.endsWith('/'))
    this.#public = new PublicFiles(source)
  }

  /** `sent` is the path as the client sent it, base included, without the query. The promise never rejects. */
  resolve(method: string, sent: string): Matching {
    const path = this.#base === '' ? sent : pathBelow(this.#base, sent)
    if (path === undefined) return this.#nothing()
    const exact = this.#matcher.exact(path)
    if (exact) return this.#planned(exact, method, NO_VALUES)

    const split = splitPath(path)
    if (typeof split === 'string') return this.badRequest(split)

    const file = method === 'GET' || method === 'HEAD' ? this.#public.find(split.keys) : undefined
    if (file !== undefined) return this.#unmatched('public', file, (event) => this.#public.serve(event, file))

    const match = this.#matcher.match(split)
    if (match?.values.some(climbs)) return this.badRequest('A path param has a ".." segment')
    if (match && match.resource.kind !== 'fallback') return this.#planned(match.resource, method, match.values)
    return this.#missed(method, path, split, match)
  }

  /** What answers a request whose modules are still loading at its deadline. No middleware can be counted on. */
  overdue(): Match {
    const fail: Handler = (event) => recover(event, routineError(504, 'TIMEOUT', 'The route took too long to load'), [])
    return { plan: this.#planner.plan('route', { links: [], errors: [], middleware: [] }, fail), params: {} }
  }

  #planned(resource: PlannedResource, method: string, values: string[]): Matching {
    const plan = resource.plans.get(method)
    if (plan) {
      const params: Record<string, string> = {}
      for (let i = 0; i < values.length; i++) params[plan.params[i]!] = values[i]!
      return { plan, params }
    }
    if (method !== '*' && !METHODS.includes(method as Method)) return this.#planned(resource, '*', values)
    return this.#planner.planFor(resource, method as Method).then((made) => {
      resource.plans.set(method, made)
      return this.#planned(resource, method, values)
    })
  }

  #missed(method: string, path: string, split: SplitPath, fallback: Found<PlannedResource> | undefined): Matching {
    const near = this.#nearMiss(path, split)
    if (near && near.redirects === undefined) {
      return this.#askRedirects(near).then(() => this.#missed(method, path, split, fallback))
    }
    if (near?.redirects) {
      const location = this.#base + (path.endsWith('/') ? path.slice(0, -1) : `${path}/`)
      return this.#unmatched('redirect', location, (event) =>
        reply(308, undefined, { location: location + new URL(event.req.url).search }),
      )
    }

    return fallback ? this.#planned(fallback.resource, method, fallback.values) : this.#nothing()
  }

  #nothing(): Matching {
    if (this.#notFound) return { plan: this.#notFound, params: {} }
    return this.#planner.outermost().then((around) => {
      this.#notFound = this.#planner.plan('not-found', around, (event) => recover(event, notFound(), around.errors))
      return { plan: this.#notFound, params: {} }
    })
  }

  /** The route that the path would match with its trailing slash added or removed. */
  #nearMiss(path: string, { segments, keys }: SplitPath): PlannedResource | undefined {
    // As a Location, a path that starts with two slashes names another host.
    if (path.length === 1 || path[1] === '/' || !(this.#hasSlashRoutes || path.endsWith('/'))) return undefined
    const toggle = (list: string[]): string[] => (list.at(-1) === '' ? list.slice(0, -1) : [...list, ''])
    const toggled = toggle(keys)
    const resource = this.#matcher.match({
      keys: toggled,
      segments: segments === keys ? toggled : toggle(segments),
    })?.resource
    return resource?.kind === 'route' ? resource : undefined
  }

  async #askRedirects(resource: PlannedResource): Promise<void> {
    const files = resource.entries.flatMap(({ file, page }) => (page ? [file, page] : file))
    const modules = await Promise.all(files.map((file) => loadModule(this.source.load, file).catch(() => undefined)))
    const own = modules.find((module) => module?.trailingSlash !== undefined)?.trailingSlash
    resource.redirects = (own ?? this.#settings.trailing_slash) === 'redirect'
  }

  badRequest(reason: string): Matching {
    return this.#unmatched('bad-request', reason, (event) =>
      recover(event, routineError(400, 'BAD_REQUEST', reason), event.plan.errors),
    )
  }

  #unmatched(kind: PlanKind, detail: string, handler: Handler): Matching {
    if (this.#outermost) return { plan: this.#planner.plan(kind, this.#outermost, handler), params: {}, detail }
    return this.#planner.outermost().then((around) => {
      this.#outermost = around
      return this.#unmatched(kind, detail, handler)
    })
  }
}
