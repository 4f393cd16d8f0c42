import { Validator } from '@seriousme/openapi-schema-validator'
import { expect } from 'vitest'
import { openapi, route, type OpenApiDocument, type OpenApiOptions } from '../../../server/runtime/index.ts'
import { ask } from '../../support/client.ts'
import { memoryApp } from '../../support/memory.ts'

export const ok = () => null
export const takes = (spec: object) => route(spec as never, ok as never)
export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` })

/** The served document, after the checks that every document must pass. */
export async function documentOf(modules: Record<string, object>, options?: OpenApiOptions) {
  const app = await memoryApp({ 'routes/openapi.json.ts': { GET: openapi(options) }, ...modules })
  const { status, text, body } = await ask(app, 'GET /openapi.json')
  expect(status).toBe(200)
  const document = body as OpenApiDocument
  expect(await new Validator().validate(JSON.parse(text))).toEqual({ valid: true })

  for (const [, name] of text.matchAll(/"\$ref":"([^"]*)"/g))
    expect(Object.keys(document.components.schemas).map((key) => ref(key).$ref)).toContain(name)
  const shapes = Object.keys(document.paths).map((path) => path.replace(/\{[^}]*\}/g, '{}'))
  expect(shapes).toEqual([...new Set(shapes)])
  const ids = Object.values(document.paths).flatMap((item) => Object.values(item).map(({ operationId }) => operationId))
  expect(ids).toEqual([...new Set(ids)])
  for (const [path, item] of Object.entries(document.paths)) {
    for (const { parameters } of Object.values(item)) {
      const declared = parameters.filter((one) => one.in === 'path' && one.required).map(({ name }) => `{${name}}`)
      expect(declared).toEqual(path.match(/\{[^}]*\}/g) ?? [])
    }
  }
  return document
}
