import type { RequestEvent } from '../request/event.ts'
import { converterFor } from '../schema/convert.ts'
import { keysOf, keyTestOf, type DeclaredKey } from '../schema/facts.ts'
import { emptyRecord } from '../schema/record.ts'
import type { Schema } from '../schema/schema.ts'
import { fieldsConverterFor, group, type Field } from './fields.ts'
import { parseQuery } from './urlencoded.ts'

type TextSource = (event: RequestEvent) => unknown

/** For each part of a request that is text: how to read it, and convert it for a schema. */
export const TEXT_SOURCES: Record<'params' | 'query' | 'headers' | 'cookies', (schema: Schema) => TextSource> = {
  params: (schema) => converted(schema, (event) => event.params),
  query: queryFor,
  headers: (schema) => converted(schema, headersFor(schema)),
  cookies: (schema) => converted(schema, (event) => group(parseCookies(event.headerOf('cookie') ?? ''))),
}

function converted(schema: Schema, read: TextSource): TextSource {
  const convert = converterFor(schema)
  return (event) => convert(read(event))
}

function queryFor(schema: Schema): TextSource {
  const [isRead, convert] = [keyTestOf(schema), fieldsConverterFor(schema)]
  return (event) => convert(parseQuery(event.url.search.slice(1), isRead))
}

/** Headers under the names that the schema gives them, in whatever case. The others are in lower case. */
function headersFor(schema: Schema): TextSource {
  const ignoresOthers = keyTestOf(schema) !== undefined
  let declared: Map<string, DeclaredKey> | undefined

  return (event) => {
    declared ??= new Map(keysOf(schema).map((one) => [one.key.toLowerCase(), one]))
    const record = emptyRecord()
    if (!ignoresOthers) for (const [name, value] of event.req.headers) if (!declared.has(name)) record[name] = value
    for (const [name, { key, isList }] of declared) {
      const value = event.headerOf(name)
      // HTTP joins a repeated header with commas.
      if (typeof value === 'string') record[key] = isList && value ? value.split(',').map((item) => item.trim()) : value
    }
    return record
  }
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
