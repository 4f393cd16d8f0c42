import { messageOf } from '../errors/module-error.ts'
import { declarationOf, type Declaration } from '../handlers/declaration.ts'
import { specOf, type RawSpec } from '../handlers/define.ts'
import { loadMiddleware, loadRoute } from '../handlers/load.ts'
import type { AppSource } from '../table/source.ts'
import { filesIn, METHODS, type Method, type RouteEntry } from '../table/table.ts'

/** One method of one URL. */
export interface Endpoint {
  entry: RouteEntry
  method: Method
  spec: RawSpec
  /** Whether an `_error` file is above it. */
  hasErrorHandler: boolean
  /** Outermost first. */
  guards: Guard[]
}

/** A middleware that declares something, in its place. */
export interface Guard extends Declaration {
  file: string
  hasErrorHandler: boolean
}

/** Throws if any route or middleware does not load, since a document that lacked it would pass for the whole API. */
export async function loadEndpoints(source: AppSource): Promise<Endpoint[]> {
  const endpoints: Endpoint[] = []
  const failures = new Map<string, unknown>()
  const guardsAbove = guardLoader(source)
  for (const entry of source.table.routes.filter(({ kind }) => kind === 'route')) {
    try {
      const { handlers } = await loadRoute(source.load, entry)
      const above = await guardsAbove(entry.scopes)
      const hasErrorHandler = filesIn(source.table, entry.scopes, 'error').length > 0
      for (const method of METHODS) {
        // A default export also takes HEAD and OPTIONS, but so does every URL.
        const handler = handlers[method] ?? (method === 'HEAD' || method === 'OPTIONS' ? undefined : handlers['*'])
        const isPage = method === 'GET' && entry.page !== undefined && (entry.method ?? 'GET') === 'GET'
        const spec = specOf(handler) ?? {}
        if (!(handler || isPage) || spec.hidden) continue
        const used = guardsOf([spec.use ?? []].flat(Infinity), entry.file, hasErrorHandler)
        endpoints.push({ entry, method, spec, hasErrorHandler, guards: [...above, ...used] })
      }
    } catch (error) {
      // A broken middleware is told once, and not for each route below it.
      failures.set(messageOf(error), error)
    }
  }
  if (failures.size === 0) return endpoints
  const message = `The OpenAPI document needs every route. ${[...failures.keys()].join('\n')}`
  throw new AggregateError([...failures.values()], message)
}

/** Gives the guards around a file in the given folders, and loads each middleware file once. */
function guardLoader({ table, load }: AppSource): (scopes: string[]) => Promise<Guard[]> {
  const loaded = new Map<string, Promise<Guard[]>>()
  const guardsIn = (file: string, scopes: string[]): Promise<Guard[]> => {
    if (!loaded.has(file)) {
      const hasErrorHandler = filesIn(table, scopes, 'error').length > 0
      loaded.set(
        file,
        loadMiddleware(load, file).then((list) => guardsOf(list, file, hasErrorHandler)),
      )
    }
    return loaded.get(file)!
  }

  return async (scopes) => {
    const guards: Guard[] = []
    for (const file of table.middleware) guards.push(...(await guardsIn(file, [table.rootScope])))
    for (const [index, scope] of scopes.entries()) {
      const file = table.scopes[scope]?.middleware
      if (file) guards.push(...(await guardsIn(file, scopes.slice(0, index + 1))))
    }
    return guards
  }
}

function guardsOf(middleware: unknown[], file: string, hasErrorHandler: boolean): Guard[] {
  return middleware.flatMap((one) => declarationOf(one) ?? []).map((said) => ({ ...said, file, hasErrorHandler }))
}
