import type { RequestEvent } from '../request/event.ts'
import type { AppSource } from '../table/source.ts'
import type { OpenApiDocument, OpenApiOptions } from './types.ts'

let first: OpenApiOptions | undefined

/** A handler that serves the app's OpenAPI 3.1 document, made from the schemas that validate its requests. */
export function openapi(options: OpenApiOptions = {}): (event: object) => Promise<OpenApiDocument> {
  first ??= options
  const documents = new WeakMap<AppSource, Promise<OpenApiDocument>>()
  return (event) => {
    const { source, config } = (event as RequestEvent).core
    if (!documents.has(source)) {
      const build = async (): Promise<OpenApiDocument> => {
        const { buildDocument, loadEndpoints } = await import('./document.ts')
        return buildDocument(await loadEndpoints(source), { name: config.name, base: source.base }, options)
      }
      documents.set(source, build())
    }
    return documents.get(source)!
  }
}

/** The options of this process's first `openapi()`. With them the command prints what the app serves, however that is wrapped. */
export function servedOptions(): OpenApiOptions {
  return first ?? {}
}
