import { STATUS_CODES } from 'node:http'
import type { RawSpec } from '../handlers/define.ts'
import { isDate, isVoid } from '../schema/facts.ts'
import type { JsonSchema } from '../schema/json-schema.ts'
import { isSchema, type Schema } from '../schema/schema.ts'
import { ERROR_REF, type Components } from './components.ts'
import type { Content, Operation } from './types.ts'

const JSON_TYPE = 'application/json'

/** An `_error` file declares no schema, and may answer with anything or pass the error on. */
const HANDLED_ERROR: JsonSchema = { description: "The app's error handler may send another body, or another status." }

export function responsesOf(
  spec: RawSpec,
  { isPage, hasBody, hasErrorHandler }: { isPage: boolean; hasBody: boolean; hasErrorHandler: boolean },
  components: Components,
): Operation['responses'] {
  const responses: Operation['responses'] = {}
  const responseAt = (status: number | string): Operation['responses'][string] =>
    (responses[status] ??= { description: STATUS_CODES[status] ?? 'Response' })

  for (const [status, schema] of Object.entries(spec.responses ?? {})) {
    const response = responseAt(status)
    if (isSchema(schema) && !isEmpty(status, schema)) response.content = contentOf(schema, components)
  }
  if (isPage) responseAt(200).content = { ...responseAt(200).content, 'text/html': { schema: { type: 'string' } } }
  if (Object.keys(responses).length === 0) responseAt(200)

  const errorSchema = (declared?: JsonSchema): JsonSchema => {
    const anyOf = [...(declared ? [declared] : []), ERROR_REF, ...(hasErrorHandler ? [HANDLED_ERROR] : [])]
    return anyOf.length > 1 ? { anyOf } : ERROR_REF
  }
  const isValidated = [spec.params, spec.query, spec.headers, spec.cookies, spec.body].some(isSchema)
  for (const status of [...(isValidated ? [400] : []), ...(hasBody ? [413, 415] : [])]) {
    const content = (responseAt(status).content ??= {})
    content[JSON_TYPE] = { schema: errorSchema(content[JSON_TYPE]?.schema) }
  }
  responses.default = { description: 'Any other error', content: { [JSON_TYPE]: { schema: errorSchema() } } }
  return responses
}

function isEmpty(status: string, schema: Schema): boolean {
  return ['204', '205', '304'].includes(status) || isVoid(schema)
}

function contentOf(schema: Schema, components: Components): Content {
  const json = components.convert(schema, 'output')
  const { type, format } = components.resolve(json)
  if (format === 'binary') return { 'application/octet-stream': { schema: json } }
  // A handler's string is sent as text, but its date as JSON.
  return { [type === 'string' && !isDate(schema) ? 'text/plain' : JSON_TYPE]: { schema: json } }
}
