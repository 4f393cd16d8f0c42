import { STATUS_CODES } from 'node:http'
import { isDate, isVoid } from '../schema/facts.ts'
import type { JsonSchema } from '../schema/json-schema.ts'
import { isSchema, type Schema } from '../schema/schema.ts'
import { ERROR_REF, type Components } from './components.ts'
import type { Endpoint } from './endpoints.ts'
import type { Content, Operation } from './types.ts'

const JSON_TYPE = 'application/json'

/** An `_error` file declares no schema, and may answer with anything or pass the error on. */
const HANDLED_ERROR: JsonSchema = { description: "The app's error handler may send another body, or another status." }

export function responsesOf(
  { spec, guards, hasErrorHandler }: Endpoint,
  { isPage, hasBody }: { isPage: boolean; hasBody: boolean },
  components: Components,
): Operation['responses'] {
  const responses: Operation['responses'] = {}
  const add = (status: number | string, content: Content = {}): Operation['responses'][string] => {
    const response = (responses[status] ??= { description: STATUS_CODES[status] ?? 'Response' })
    for (const [type, { schema }] of Object.entries(content))
      (response.content ??= {})[type] = { schema: either(response.content[type]?.schema, schema) }
    return response
  }
  const addDeclared = (declared: Record<number, Schema> = {}): void => {
    for (const [status, schema] of Object.entries(declared))
      add(status, isSchema(schema) && !isEmpty(status, schema) ? contentOf(schema, components) : undefined)
  }

  addDeclared(spec.responses)
  if (isPage) add(200, { 'text/html': { schema: { type: 'string' } } })
  if (Object.keys(responses).length === 0) add(200)

  for (const guard of guards) {
    addDeclared(guard.responses)
    if (!guard.refusal) continue
    const { status, header, description } = guard.refusal
    const response = add(status, errorContent(guard.hasErrorHandler))
    response.headers = { ...response.headers, [header]: { description, schema: { type: 'string' } } }
  }

  const isValidated = [spec.params, spec.query, spec.headers, spec.cookies, spec.body].some(isSchema)
  for (const status of [...(isValidated ? [400] : []), ...(hasBody ? [413, 415] : [])])
    add(status, errorContent(hasErrorHandler))
  responses.default = { description: 'Any other error', content: errorContent(hasErrorHandler) }
  return responses
}

function errorContent(isHandled: boolean): Content {
  return { [JSON_TYPE]: { schema: isHandled ? { anyOf: [ERROR_REF, HANDLED_ERROR] } : ERROR_REF } }
}

/** One status may come from the handler, from several middleware and from the framework. */
function either(earlier: JsonSchema | undefined, later: JsonSchema): JsonSchema {
  if (!earlier) return later
  const all = [earlier, later].flatMap((one): JsonSchema[] =>
    one.anyOf && Object.keys(one).length === 1 ? one.anyOf : [one],
  )
  const anyOf = [...new Map(all.map((one) => [JSON.stringify(one), one])).values()]
  return anyOf.length === 1 ? anyOf[0]! : { anyOf }
}

function isEmpty(status: string, schema: Schema): boolean {
  return ['204', '205', '304'].includes(status) || isVoid(schema)
}

function contentOf(schema: Schema, components: Components): Content {
  const json = components.convert(schema, 'output')
  const { type, format } = components.resolve(json)
  if (format === 'binary') return { 'application/octet-stream': { schema: json } }
  // A bigint is a string inside data, and a number by itself.
  if (type === 'string' && format === 'int64') return { [JSON_TYPE]: { schema: { type: 'integer', format } } }
  // A handler's string is sent as text, but its date as JSON.
  return { [type === 'string' && !isDate(schema) ? 'text/plain' : JSON_TYPE]: { schema: json } }
}
