import type { RawSpec } from '../handlers/define.ts'
import { isOptional } from '../schema/facts.ts'
import { BINARY, type JsonSchema } from '../schema/json-schema.ts'
import { isSchema } from '../schema/schema.ts'
import { paramNames, type RouteEntry } from '../table/table.ts'
import type { Components } from './components.ts'
import { hasWildcard, type Template } from './paths.ts'
import type { Content, Operation, Parameter } from './types.ts'

type Fields = Map<string, { schema: JsonSchema; required: boolean }>

const PLACES = { query: 'query', headers: 'header', cookies: 'cookie' } as const
const DEEP_OBJECT = { style: 'deepObject', explode: true } as const

export function parametersOf(
  spec: RawSpec,
  entry: RouteEntry,
  { names }: Template,
  components: Components,
): Parameter[] {
  const jsonOf = (schema: unknown): JsonSchema => (isSchema(schema) ? components.convert(schema, 'input') : {})
  const own = paramNames(entry.segments)
  const params = fieldsOf(jsonOf(spec.params), components)
  // A schema for the whole of a wildcard says nothing of its pieces.
  if (names.length > own.length) params.delete(own.at(-1)!)

  const parameters = names.map((name, index): Parameter => {
    const schema = params.get(own[index]!)?.schema ?? { type: 'string' }
    const isRest = hasWildcard(entry) && index === names.length - 1
    const description = schema.description ?? (isRest ? 'The rest of the path. It may hold slashes.' : undefined)
    return { name, in: 'path', required: true, description, schema }
  })

  for (const [source, place] of Object.entries(PLACES)) {
    const json = jsonOf(spec[source as keyof typeof PLACES])
    const fields = fieldsOf(json, components)
    for (const [name, { schema, required }] of fields) {
      const style = place === 'query' && isNested(schema, components) ? DEEP_OBJECT : undefined
      parameters.push({ name, in: place, required, description: schema.description, ...style, schema })
    }
    // An object in a query is sent as its keys, which is how OpenAPI says "any names".
    if (place === 'query' && fields.size === 0 && components.resolve(json).additionalProperties)
      parameters.push({ name: 'query', in: place, required: false, schema: json })
  }
  return parameters
}

/** Whether a field is an object or a list of them, and so is sent under names such as `address[city]`. */
function isNested(field: JsonSchema, components: Components): boolean {
  const found = new Set([components.resolve(field)])
  for (const { type, items, prefixItems = [], anyOf = [], oneOf = [], allOf = [] } of found) {
    if ([type].flat().includes('object')) return true
    for (const part of [items, ...prefixItems, ...anyOf, ...oneOf, ...allOf])
      if (typeof part === 'object') found.add(components.resolve(part))
  }
  return false
}

/** The fields of an object, or of a union or intersection of objects. */
function fieldsOf(given: JsonSchema, components: Components, above: JsonSchema[] = []): Fields {
  const json = components.resolve(given)
  const fields: Fields = new Map()
  if (above.includes(json)) return fields
  const inner = (part: JsonSchema): Fields => fieldsOf(part, components, [...above, json])

  const { properties = {}, required = [], additionalProperties: other } = json
  // A record of known keys lists them only as required.
  for (const name of [...Object.keys(properties), ...required])
    fields.set(name, {
      schema: properties[name] ?? (typeof other === 'object' ? other : {}),
      required: required.includes(name),
    })
  for (const part of json.allOf ?? []) for (const [name, field] of inner(part)) fields.set(name, field)

  const branches = (json.anyOf ?? json.oneOf ?? []).filter(({ type }) => type !== 'null').map(inner)
  for (const name of new Set(branches.flatMap((branch) => [...branch.keys()]))) {
    const found = branches.flatMap((branch) => branch.get(name) ?? []).map(({ schema }) => schema)
    const anyOf = [...new Map(found.map((schema) => [JSON.stringify(schema), schema])).values()]
    fields.set(name, {
      schema: anyOf.length === 1 ? anyOf[0]! : { anyOf },
      required: branches.every((branch) => branch.get(name)?.required),
    })
  }
  return fields
}

export function bodyOf({ body, accepts }: RawSpec, components: Components): Operation['requestBody'] {
  if (!body && !accepts) return undefined
  const schema = body ? components.convert(body, 'input') : {}
  const content: Content = {}
  for (const reader of accepts ?? ['json']) {
    // The first reader that fits a type is the one that reads it.
    for (const type of typesOf(reader, schema, components))
      content[type] ??=
        reader === 'form' ? formOf(schema, components) : { schema: reader === 'bytes' ? BINARY : schema }
  }
  return { required: body !== undefined && !isOptional(body), content }
}

/** Without an encoding, OpenAPI has a client send an object in a form as JSON. */
function formOf(schema: JsonSchema, components: Components): Content[string] {
  const nested = [...fieldsOf(schema, components)].filter(([, field]) => isNested(field.schema, components))
  if (nested.length === 0) return { schema }
  return { schema, encoding: Object.fromEntries(nested.map(([name]) => [name, DEEP_OBJECT])) }
}

function typesOf(reader: string | { type: string }, schema: JsonSchema, components: Components): string[] {
  if (typeof reader === 'object') return [reader.type]
  if (reader !== 'form')
    return [reader === 'json' ? 'application/json' : reader === 'text' ? 'text/plain' : 'application/octet-stream']
  if (needsFile(schema, components)) return ['multipart/form-data']
  return ['application/x-www-form-urlencoded', 'multipart/form-data']
}

function needsFile(root: JsonSchema, components: Components): boolean {
  const needed = new Set([components.resolve(root)])
  for (const json of needed) {
    if (json.format === 'binary') return true
    if (typeof json.items === 'object') needed.add(components.resolve(json.items))
    // The fields of a union are made anew each time, so they are followed only from the top.
    const fields = needed.size === 1 || json.properties ? fieldsOf(json, components).values() : []
    for (const { schema, required } of fields) if (required) needed.add(components.resolve(schema))
  }
  return false
}
