import { ModuleError } from '../errors/module-error.ts'
import type { AppSource } from '../table/source.ts'
import { Components } from './components.ts'
import type { Endpoint } from './endpoints.ts'
import { operationIdsOf } from './operation-ids.ts'
import { templatesOf } from './paths.ts'
import { bodyOf, parametersOf } from './request.ts'
import { responsesOf } from './responses.ts'
import { schemesOf, securityOf } from './security.ts'
import type { OpenApiDocument, OpenApiOptions } from './types.ts'

export { loadEndpoints } from './endpoints.ts'

export function buildDocument(
  endpoints: Endpoint[],
  { name, base }: Pick<AppSource, 'name' | 'base'>,
  options: OpenApiOptions,
): OpenApiDocument {
  const { title = name, version = '0.0.0', description, servers = base ? [base] : undefined } = options
  const components = new Components()
  const templates = templatesOf([...new Set(endpoints.map(({ entry }) => entry))])
  const paths: OpenApiDocument['paths'] = {}
  const ids = operationIdsOf(endpoints)

  // Responses go first: where a named schema differs by side, what it gives keeps the plain name.
  const responses = endpoints.map((endpoint) => {
    const isPage = endpoint.method === 'GET' && endpoint.entry.page !== undefined
    return naming(endpoint, () => responsesOf(endpoint, { isPage, hasBody: hasBody(endpoint) }, components))
  })

  for (const [index, endpoint] of endpoints.entries()) {
    const { entry, method, spec } = endpoint
    const template = templates.get(entry)!
    ;(paths[template.path] ??= {})[method.toLowerCase()] = naming(endpoint, () => ({
      operationId: ids.get(endpoint)!,
      summary: spec.summary,
      description: spec.description,
      tags: spec.tags,
      deprecated: spec.deprecated || undefined,
      security: securityOf(endpoint.guards),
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
    components: { schemas: Object.fromEntries(components.schemas), securitySchemes: schemesOf(endpoints) },
  }
}

function hasBody({ method, spec }: Endpoint): boolean {
  return (spec.body ?? spec.accepts) !== undefined && method !== 'GET' && method !== 'HEAD'
}

function naming<T>({ entry, method }: Endpoint, describe: () => T): T {
  try {
    return describe()
  } catch (error) {
    throw new ModuleError(entry.file, `has a schema for ${method} that OpenAPI cannot describe`, error)
  }
}
