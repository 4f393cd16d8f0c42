import { isUtf8 } from 'node:buffer'
import { badInput, MAX_FIELDS, tooManyFields } from './errors.ts'
import type { Field } from './fields.ts'
import { charsetOf } from './media-type.ts'
import { decoderFor, decodeText, decodeUtf8, markOf, type Decoder } from './text.ts'

const ENCODED = /[%+\x80-\xff]/
const HEX_PAIR = /^[\da-f]{2}$/i

const decodeLoosely: Decoder = (bytes) => bytes.toString()
const decodeQuery: Decoder = (bytes) => {
  if (isUtf8(bytes)) return bytes.toString()
  throw badInput('The query is not valid UTF-8. Escape its text as UTF-8')
}

/** With `isRead`, other fields are not checked: a link's tracking fields may be in any charset. */
export function parseQuery(query: string, isRead?: (name: string) => boolean): Field[] {
  return parsePairs(query, decodeQuery, 'The query', isRead)
}

/** The charset applies to the bytes that escapes stand for, so the body is split before it is decoded. */
export function parseUrlencoded(bytes: Buffer, contentType: string): Field[] {
  const charset = charsetOf(contentType)
  const isWhole = markOf(bytes) !== undefined || charset?.startsWith('utf-16')
  const source = isWhole ? Buffer.from(decodeText(bytes, charset)) : bytes
  return parsePairs(source.toString('latin1'), isWhole ? decodeUtf8 : decoderFor(charset), 'The form')
}

/** The bytes that text with escapes stands for. A `%` that starts no escape is itself, as in a browser. */
export function unescapeBytes(binary: string): Buffer {
  const bytes = Buffer.from(binary, 'latin1')
  let size = 0
  for (let i = 0; i < binary.length; i++) {
    const digits = binary[i] === '%' ? binary.slice(i + 1, i + 3) : ''
    if (digits && HEX_PAIR.test(digits)) {
      bytes[size++] = Number.parseInt(digits, 16)
      i += 2
    } else bytes[size++] = bytes[i]!
  }
  return bytes.subarray(0, size)
}

/** `binary` has one character for each byte. */
function parsePairs(binary: string, decoder: Decoder, what: string, isRead?: (name: string) => boolean): Field[] {
  const decode = (text: string, using: Decoder): string =>
    ENCODED.test(text) ? using(unescapeBytes(text.replaceAll('+', ' ')), what) : text
  const fields: Field[] = []
  for (let start = 0, end = 0; start < binary.length; start = end + 1) {
    end = binary.indexOf('&', start)
    if (end === -1) end = binary.length
    if (end === start) continue
    if (fields.length === MAX_FIELDS) throw tooManyFields(what)
    const pair = binary.slice(start, end)
    const equals = pair.indexOf('=')
    const name = decode(equals === -1 ? pair : pair.slice(0, equals), isRead ? decodeLoosely : decoder)
    const isChecked = isRead?.(name) ?? true
    fields.push([name, equals === -1 ? '' : decode(pair.slice(equals + 1), isChecked ? decoder : decodeLoosely)])
  }
  return fields
}
