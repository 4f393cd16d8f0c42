import type { Components } from '../runtime/openapi/components.ts'
import type { JsonSchema } from '../runtime/schema/json-schema.ts'

const LIMITS = {
  minimum: '≥ #',
  exclusiveMinimum: '> #',
  maximum: '≤ #',
  exclusiveMaximum: '< #',
  minLength: 'length ≥ #',
  maxLength: 'length ≤ #',
  minItems: 'items ≥ #',
  maxItems: 'items ≤ #',
}

/**
 * A schema written as a TypeScript type, with its limits in comments. A default may come from a variable, so none is
 * shown, and `hidesValues` does the same for literals, as in a header that must equal a key.
 */
export function typeText(root: JsonSchema, components: Components, hidesValues: boolean): string {
  // A named part is spelt out once, so that the text ends, and grows no faster than the schema.
  const spelt = new Set<string>()

  const write = (json: JsonSchema, indent: string): string => {
    if (json.$ref) {
      const name = json.$ref.split('/').at(-1)!
      if (spelt.has(name)) return name
      spelt.add(name)
      return `${name} ${write(components.resolve(json), indent)}`
    }
    const values = 'const' in json ? [json.const] : json.enum
    if (values && !hidesValues) return values.map((value) => JSON.stringify(value)).join(' | ')
    if (json.format === 'binary') return 'File'
    if (json.type === undefined) {
      const parts = (json.anyOf ?? json.oneOf ?? json.allOf)?.map((part) => write(part, indent))
      return parts?.join(json.allOf ? ' & ' : ' | ') ?? 'unknown'
    }
    const ofType = (type: string): string =>
      type === 'object' ? object(json, indent) : type === 'array' ? array(json, indent) : type
    return [json.type].flat().map(ofType).join(' | ')
  }

  const array = ({ items, prefixItems }: JsonSchema, indent: string): string => {
    if (prefixItems) return `[${prefixItems.map((item) => write(item, indent)).join(', ')}]`
    const item = write(typeof items === 'object' ? items : {}, indent)
    return / [|&] /.test(item) ? `Array<${item}>` : `${item}[]`
  }

  const object = (
    { properties = {}, required = [], additionalProperties: other }: JsonSchema,
    indent: string,
  ): string => {
    const inner = `${indent}  `
    const lines = Object.entries(properties).map(
      ([name, field]) => `${name}${required.includes(name) ? '' : '?'}: ${write(field, inner)}${noteOf(field)}`,
    )
    if (typeof other === 'object') lines.push(`[key: string]: ${write(other, inner)}`)
    return lines.length === 0 ? '{}' : `{\n${lines.map((line) => `${inner}${line}\n`).join('')}${indent}}`
  }

  return write(root, '') + noteOf(root)
}

function noteOf(json: JsonSchema): string {
  const limits = Object.entries(LIMITS).flatMap(([key, text]) => {
    // A tuple's length is plain from its type.
    const limit = json.prefixItems ? undefined : json[key]
    return typeof limit === 'number' && Math.abs(limit) !== Number.MAX_SAFE_INTEGER
      ? text.replace('#', String(limit))
      : []
  })
  const notes = [
    json.format !== 'binary' && json.format,
    ...limits,
    'default' in json && 'has a default',
    json.description,
  ]
  const note = notes.filter(Boolean).join(', ').replace(/\s+/g, ' ')
  return note && `  // ${note}`
}

/** A value with the required fields of a schema, to start a request body from. */
export function sampleOf(given: JsonSchema, components: Components, above: JsonSchema[] = []): unknown {
  const json = components.resolve(given)
  if (above.includes(json)) return null
  const inner = (part: JsonSchema): unknown => sampleOf(part, components, [...above, json])
  if ('const' in json || json.enum) return json.const ?? json.enum?.[0]
  const type = [json.type].flat()[0]
  if (type === 'object')
    return Object.fromEntries((json.required ?? []).map((name) => [name, inner(json.properties?.[name] ?? {})]))
  if (type === 'number' || type === 'integer') return 1
  if (type === 'string') return ''
  if (type === 'boolean') return false
  if (type === 'array') return []
  const first = (json.anyOf ?? json.oneOf ?? json.allOf)?.[0]
  return first ? inner(first) : null
}
