import type { RequestEvent } from '../routing/event.ts'
import { group, type Field } from './fields.ts'
import { emptyRecord } from './record.ts'
import { definitionOf, innerOf, partsOf, type Schema } from './schema.ts'
import { parseQuery } from './urlencoded.ts'

type TextSource = (event: RequestEvent) => Record<string, unknown>

/** For each part of a request that is text: how to read it for a schema. */
export const TEXT_SOURCES: Record<'params' | 'query' | 'headers' | 'cookies', (schema: Schema) => TextSource> = {
  params: () => (event) => event.params,
  query: queryFor,
  headers: headersFor,
  cookies: () => (event) => group(parseCookies(event.req.headers.get('cookie') ?? '')),
}

function queryFor(schema: Schema): TextSource {
  const def = definitionOf(schema)
  const isRead = def.type === 'object' && !def.catchall ? (name: string) => Object.hasOwn(def.shape, name) : undefined
  return (event) => group(parseQuery(event.url.search.slice(1), isRead))
}

interface Declared {
  key: string
  isList: boolean
}

/** Headers under the names that the schema gives them, in whatever case. The others are in lower case. */
function headersFor(schema: Schema): TextSource {
  const def = definitionOf(schema)
  const ignoresOthers = def.type === 'object' && !def.catchall
  let declared: Map<string, Declared> | undefined

  return ({ req: { headers } }) => {
    declared ??= declaredIn(schema)
    const record = emptyRecord()
    if (!ignoresOthers) for (const [name, value] of headers) if (!declared.has(name)) record[name] = value
    for (const [name, { key, isList }] of declared) {
      const value = headers.get(name)
      // HTTP joins a repeated header with commas.
      if (value !== null) record[key] = isList && value ? value.split(',').map((item) => item.trim()) : value
    }
    return record
  }
}

function declaredIn(schema: Schema): Map<string, Declared> {
  const declared = new Map<string, Declared>()
  for (const def of alternativesOf(schema).map(definitionOf)) {
    for (const [key, field] of def.type === 'object' ? Object.entries(def.shape) : []) {
      const isList = alternativesOf(field).some((one) => /^(?:array|set|tuple)$/.test(one._zod.def.type))
      declared.set(key.toLowerCase(), { key, isList })
    }
  }
  return declared
}

/** The schemas that receive the same value as this one. */
function alternativesOf(root: Schema): Schema[] {
  const found = new Set([root])
  for (const schema of found) {
    const { type } = schema._zod.def
    for (const part of type === 'union' || type === 'intersection' ? partsOf(schema) : [innerOf(schema)]) {
      if (part) found.add(part)
    }
  }
  return [...found]
}

/** h3's parser drops a repeated name, which validation must see. */
function parseCookies(header: string): Field[] {
  const fields: Field[] = []
  for (const pair of header.split(';')) {
    const equals = pair.indexOf('=')
    if (equals !== -1) fields.push([pair.slice(0, equals).trim(), decodeCookie(pair.slice(equals + 1).trim())])
  }
  return fields
}

/** Other sites of a domain set cookies too, so one that does not decode is no reason to refuse a request. */
function decodeCookie(value: string): string {
  const text = value.length > 1 && value.startsWith('"') && value.endsWith('"') ? value.slice(1, -1) : value
  try {
    return text.includes('%') ? decodeURIComponent(text) : text
  } catch {
    return text
  }
}
