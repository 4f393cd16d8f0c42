import type { RequestEvent } from '../routing/event.ts'
import type { Router } from '../routing/router.ts'
import type { OpenApiDocument, OpenApiOptions } from './types.ts'

let first: OpenApiOptions | undefined

/** A handler that serves the app's OpenAPI 3.1 document, made from the schemas that validate its requests. */
export function openapi(options: OpenApiOptions = {}): (event: object) => Promise<OpenApiDocument> {
  first ??= options
  // The dev server makes a new router after each save.
  const documents = new WeakMap<Router, Promise<OpenApiDocument>>()
  return (event) => {
    const { router, config } = (event as RequestEvent).host
    if (!documents.has(router)) {
      const build = async (): Promise<OpenApiDocument> => {
        const { buildDocument, loadEndpoints } = await import('./document.ts')
        return buildDocument(await loadEndpoints(router.source), config.name, options)
      }
      documents.set(router, build())
    }
    return documents.get(router)!
  }
}

/** The options of this process's first `openapi()`. With them the command prints what the app serves, however that is wrapped. */
export function servedOptions(): OpenApiOptions {
  return first ?? {}
}
