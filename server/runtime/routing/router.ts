import type { AppSource } from '../app/source.ts'
import type { BaseConfig } from '../config/schema.ts'
import { notFound, routineError } from '../errors/app-error.ts'
import { recover } from '../errors/recover.ts'
import { PublicFiles } from '../public/files.ts'
import { reply } from '../reply/reply.ts'
import type { Handler } from './chain.ts'
import { Matcher, type Match, type Target } from './matcher.ts'
import { loadModule } from './modules.ts'
import { climbs, splitPath, type SplitPath } from './path.ts'
import type { Plan, Resolution, Verdict } from './plan.ts'
import { Planner, type Surroundings } from './planner.ts'
import { METHODS, type Method } from './table.ts'

export type RouterSettings = Pick<BaseConfig['server'], 'body_limit' | 'trailing_slash'>

type Resolving = Resolution | Promise<Resolution>

interface Slot extends Target {
  plans: Map<string, Plan>
  /** Whether the other spelling of the URL redirects here. It is known once the files have been loaded. */
  redirects: boolean | undefined
}

const NO_VALUES: string[] = []

/** Decides what answers a request. It runs no handler, and is async only while it loads modules. */
export class Router {
  readonly source: AppSource
  readonly #settings: RouterSettings
  readonly #matcher: Matcher<Slot>
  readonly #planner: Planner
  readonly #public: PublicFiles
  readonly #hasSlashRoutes: boolean
  #outermost: Surroundings | undefined
  #notFound: Plan | undefined

  constructor(source: AppSource, settings: RouterSettings) {
    this.source = source
    this.#settings = settings
    this.#matcher = new Matcher(source.table.routes, ({ kind, entries }) => ({
      kind,
      entries,
      plans: new Map(),
      redirects: undefined,
    }))
    this.#planner = new Planner(source, settings.body_limit)
    this.#hasSlashRoutes = source.table.routes.some(({ path }) => path.length > 1 && path.endsWith('/'))
    this.#public = new PublicFiles(source)
  }

  /** `path` is as the client sent it, without the query. The promise never rejects. */
  resolve(method: string, path: string): Resolving {
    const exact = this.#matcher.exact(path)
    if (exact) return this.#planned(exact, method, NO_VALUES)

    const split = splitPath(path)
    if (typeof split === 'string') return this.#badRequest(split)

    const file = method === 'GET' || method === 'HEAD' ? this.#public.find(split.keys) : undefined
    if (file !== undefined) return this.#unmatched('public', file, (event) => this.#public.serve(event, file))

    const match = this.#matcher.match(split)
    if (match?.values.some(climbs)) return this.#badRequest('A path param has a ".." segment')
    if (match && match.target.kind !== 'fallback') return this.#planned(match.target, method, match.values)
    return this.#missed(method, path, split, match)
  }

  /** What answers a request whose modules are still loading at its deadline. No middleware can be counted on. */
  overdue(): Resolution {
    const fail: Handler = (event) => recover(event, routineError(504, 'TIMEOUT', 'The route took too long to load'), [])
    return { plan: this.#planner.plan('route', { layers: [], errors: [], middleware: [] }, fail), params: {} }
  }

  #planned(slot: Slot, method: string, values: string[]): Resolving {
    const plan = slot.plans.get(method)
    if (plan) {
      const params: Record<string, string> = {}
      for (let i = 0; i < values.length; i++) params[plan.params[i]!] = values[i]!
      return { plan, params }
    }
    if (method !== '*' && !METHODS.includes(method as Method)) return this.#planned(slot, '*', values)
    return this.#planner.planFor(slot, method as Method).then((made) => {
      slot.plans.set(method, made)
      return this.#planned(slot, method, values)
    })
  }

  #missed(method: string, path: string, split: SplitPath, fallback: Match<Slot> | undefined): Resolving {
    const near = this.#nearMiss(path, split)
    if (near && near.redirects === undefined) {
      return this.#askRedirects(near).then(() => this.#missed(method, path, split, fallback))
    }
    if (near?.redirects) {
      const location = path.endsWith('/') ? path.slice(0, -1) : `${path}/`
      return this.#unmatched('redirect', location, (event) =>
        reply(308, undefined, { location: location + new URL(event.req.url).search }),
      )
    }

    if (fallback) return this.#planned(fallback.target, method, fallback.values)
    if (this.#notFound) return { plan: this.#notFound, params: {} }
    return this.#planner.outermost().then((around) => {
      this.#notFound = this.#planner.plan('not-found', around, (event) => recover(event, notFound(), around.errors))
      return { plan: this.#notFound, params: {} }
    })
  }

  /** The route that the path would match with its trailing slash added or removed. */
  #nearMiss(path: string, { segments, keys }: SplitPath): Slot | undefined {
    // As a Location, a path that starts with two slashes names another host.
    if (path.length === 1 || path[1] === '/' || !(this.#hasSlashRoutes || path.endsWith('/'))) return undefined
    const toggle = (list: string[]): string[] => (list.at(-1) === '' ? list.slice(0, -1) : [...list, ''])
    const toggled = toggle(keys)
    const target = this.#matcher.match({
      keys: toggled,
      segments: segments === keys ? toggled : toggle(segments),
    })?.target
    return target?.kind === 'route' ? target : undefined
  }

  async #askRedirects(slot: Slot): Promise<void> {
    const files = slot.entries.flatMap(({ file, page }) => (page ? [file, page] : file))
    const modules = await Promise.all(files.map((file) => loadModule(this.source.load, file).catch(() => undefined)))
    const own = modules.find((module) => module?.trailingSlash !== undefined)?.trailingSlash
    slot.redirects = (own ?? this.#settings.trailing_slash) === 'redirect'
  }

  #badRequest(reason: string): Resolving {
    return this.#unmatched('bad-request', reason, (event) =>
      recover(event, routineError(400, 'BAD_REQUEST', reason), event.plan.errors),
    )
  }

  #unmatched(outcome: Verdict, detail: string, handler: Handler): Resolving {
    if (this.#outermost) return { plan: this.#planner.plan(outcome, this.#outermost, handler), params: {}, detail }
    return this.#planner.outermost().then((around) => {
      this.#outermost = around
      return this.#unmatched(outcome, detail, handler)
    })
  }
}
