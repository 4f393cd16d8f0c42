import { ModuleError } from '../errors/module-error.ts'
import type { Handler, RawMiddleware } from '../request/chain.ts'
import { checkHandlerExports, checkLayoutDataExports } from '../table/exports.ts'
import { describe, loadChecked, loadDefault, loadModule } from '../table/load.ts'
import { METHODS, type Load, type Method, type RouteEntry } from '../table/table.ts'
import { fetchHandler, mountHandler } from './fetch-handlers.ts'

// Each loader here gives what a file exports, checked, or throws a ModuleError that names the file.

/** A route file's handlers. `*` takes every method that has none of its own. */
export interface RouteModule {
  handlers: Partial<Record<Method | '*', Handler>>
  trailingSlash: unknown
}

export async function loadMiddleware(load: Load, file: string): Promise<RawMiddleware[]> {
  const list = [await loadDefault(load, file, 'a middleware')].flat(Infinity)
  const wrong = list.findIndex((item) => typeof item !== 'function')
  if (wrong !== -1)
    throw new ModuleError(file, `exports a middleware that is not a function: ${describe(list[wrong])}.`)
  if ((list as RawMiddleware[]).some((middleware) => middleware.length > 2)) {
    throw new ModuleError(
      file,
      "exports a function of (req, res, next). A middleware takes (event, next); wrap one from Express in h3's fromNodeHandler().",
    )
  }
  return list as RawMiddleware[]
}

export async function loadRoute(load: Load, entry: RouteEntry): Promise<RouteModule> {
  const { file, kind } = entry
  if (file === entry.page) return { handlers: {}, trailingSlash: (await loadModule(load, file)).trailingSlash }

  const module = await loadModule(load, file)
  const names = Object.keys(module)
  const problem = checkHandlerExports(entry, names)
  if (problem) throw new ModuleError(file, problem)
  const { trailingSlash } = module
  if (trailingSlash !== undefined && trailingSlash !== 'redirect' && trailingSlash !== 'strict') {
    throw new ModuleError(file, `exports a trailingSlash that is neither 'redirect' nor 'strict'.`)
  }

  const handlers: RouteModule['handlers'] = {}
  for (const name of ['default', ...(kind === 'route' ? METHODS : [])] as const) {
    if (!names.includes(name)) continue
    const value = module[name]
    if (isExpressApp(value))
      throw new ModuleError(
        file,
        `exports an Express app as ${name}. Export new H3().all('/**', fromNodeHandler(app)), with both from h3.`,
      )
    const handler = kind === 'mount' ? mountHandler(value, entry.segments.length) : toHandler(value)
    if (!handler)
      throw new ModuleError(
        file,
        `exports ${describe(value)} as ${name}. A handler is a function, or an object with fetch().`,
      )
    handlers[name === 'default' ? (entry.method ?? '*') : name] = handler
  }
  return { handlers, trailingSlash }
}

export async function loadLayoutData(load: Load, file: string): Promise<Handler> {
  const { GET } = await loadChecked(load, file, checkLayoutDataExports)
  if (typeof GET !== 'function')
    throw new ModuleError(file, `exports ${describe(GET)} as GET. A layout's GET is a function that returns its data.`)
  return GET as Handler
}

function toHandler(value: unknown): Handler | undefined {
  // h3's handlers have `fetch` too, and take the event. A server such as GraphQL Yoga's is callable, and does not.
  const takesEvent = typeof value === 'function' && !('fetch' in value && 'handleRequest' in value)
  return takesEvent ? (value as Handler) : fetchHandler(value)
}

function isExpressApp(value: unknown): boolean {
  return typeof value === 'function' && 'handle' in value && 'listen' in value
}
