import { messageOf, ModuleError } from '../errors/module-error.ts'
import { specOf, type RawSpec } from '../handlers/define.ts'
import { loadRoute } from '../handlers/load.ts'
import { unique } from '../schema/json-schema.ts'
import type { AppSource } from '../table/source.ts'
import { filesIn, METHODS, type Method, type RouteEntry } from '../table/table.ts'
import { Components } from './components.ts'
import { templatesOf } from './paths.ts'
import { bodyOf, parametersOf } from './request.ts'
import { responsesOf } from './responses.ts'
import type { OpenApiDocument, OpenApiOptions } from './types.ts'

/** One method of one URL. */
interface Endpoint {
  entry: RouteEntry
  method: Method
  spec: RawSpec
  /** Whether an `_error` file is above it. */
  hasErrorHandler: boolean
}

/** Throws if any route does not load, since a document that lacked it would pass for the whole API. */
export async function loadEndpoints({ table, load }: AppSource): Promise<Endpoint[]> {
  const endpoints: Endpoint[] = []
  const failures = new Map<string, unknown>()
  for (const entry of table.routes.filter(({ kind }) => kind === 'route')) {
    try {
      const { handlers } = await loadRoute(load, entry)
      const hasErrorHandler = filesIn(table, entry.scopes, 'error').length > 0
      for (const method of METHODS) {
        // A default export also takes HEAD and OPTIONS, but so does every URL.
        const handler = handlers[method] ?? (method === 'HEAD' || method === 'OPTIONS' ? undefined : handlers['*'])
        const isPage = method === 'GET' && entry.page !== undefined && (entry.method ?? 'GET') === 'GET'
        if (handler || isPage) endpoints.push({ entry, method, spec: specOf(handler) ?? {}, hasErrorHandler })
      }
    } catch (error) {
      failures.set(entry.file, error)
    }
  }
  if (failures.size === 0) return endpoints
  const errors = [...failures.values()]
  throw new AggregateError(errors, `The OpenAPI document needs every route. ${errors.map(messageOf).join('\n')}`)
}

export function buildDocument(
  endpoints: Endpoint[],
  { name, base }: Pick<AppSource, 'name' | 'base'>,
  options: OpenApiOptions,
): OpenApiDocument {
  const { title = name, version = '0.0.0', description, servers = base ? [base] : undefined } = options
  const components = new Components()
  const templates = templatesOf([...new Set(endpoints.map(({ entry }) => entry))])
  const paths: OpenApiDocument['paths'] = {}
  const ids = new Set<string>()

  // Responses go first: where a named schema differs by side, what it gives keeps the plain name.
  const responses = endpoints.map((endpoint) => {
    const isPage = endpoint.method === 'GET' && endpoint.entry.page !== undefined
    const traits = { isPage, hasBody: hasBody(endpoint), hasErrorHandler: endpoint.hasErrorHandler }
    return naming(endpoint, () => responsesOf(endpoint.spec, traits, components))
  })

  for (const [index, endpoint] of endpoints.entries()) {
    const { entry, method, spec } = endpoint
    const template = templates.get(entry)!
    const operationId = unique(idOf(endpoint), ids)
    ids.add(operationId)
    ;(paths[template.path] ??= {})[method.toLowerCase()] = naming(endpoint, () => ({
      operationId,
      summary: spec.summary,
      tags: spec.tags,
      parameters: parametersOf(spec, entry, template, components),
      requestBody: hasBody(endpoint) ? bodyOf(spec, components) : undefined,
      responses: responses[index]!,
    }))
  }

  return {
    openapi: '3.1.0',
    info: { title, version, description },
    servers: servers?.map((server) => (typeof server === 'string' ? { url: server } : server)),
    paths,
    components: { schemas: Object.fromEntries(components.schemas) },
  }
}

function hasBody({ method, spec }: Endpoint): boolean {
  return (spec.body ?? spec.accepts) !== undefined && method !== 'GET' && method !== 'HEAD'
}

/** `GET /users/[id]` is `getUsersById`. */
function idOf({ method, entry }: Endpoint): string {
  const phrases = entry.segments.map((segment, index) => {
    if (typeof segment === 'string') return segment || (index === 0 ? 'index' : 'slash')
    return 'rest' in segment
      ? `by ${segment.rest}`
      : `${segment.prefix ?? ''} by ${segment.param} ${segment.suffix ?? ''}`
  })
  const words = phrases.join(' ').match(/[\p{L}\p{N}]+/gu) ?? []
  return method.toLowerCase() + words.map((word) => word.replace(/^./u, (letter) => letter.toUpperCase())).join('')
}

function naming<T>({ entry, method }: Endpoint, describe: () => T): T {
  try {
    return describe()
  } catch (error) {
    throw new ModuleError(entry.file, `has a schema for ${method} that OpenAPI cannot describe`, error)
  }
}
