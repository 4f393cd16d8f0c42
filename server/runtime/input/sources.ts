import type { RequestEvent } from '../request/event.ts'
import { keysOf, keyTestOf, type DeclaredKey } from '../schema/facts.ts'
import { emptyRecord } from '../schema/record.ts'
import type { Schema } from '../schema/schema.ts'
import { group, type Field } from './fields.ts'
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
  const isRead = keyTestOf(schema)
  return (event) => group(parseQuery(event.url.search.slice(1), isRead))
}

/** Headers under the names that the schema gives them, in whatever case. The others are in lower case. */
function headersFor(schema: Schema): TextSource {
  const ignoresOthers = keyTestOf(schema) !== undefined
  let declared: Map<string, DeclaredKey> | undefined

  return ({ req: { headers } }) => {
    declared ??= new Map(keysOf(schema).map((one) => [one.key.toLowerCase(), one]))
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
