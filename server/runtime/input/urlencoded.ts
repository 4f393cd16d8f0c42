import { MAX_FIELDS, tooManyFields } from './errors.ts'
import type { Field } from './fields.ts'
import { charsetOf } from './media-type.ts'
import { decoderFor, decodeText, decodeUtf8, markOf, type Decoder } from './text.ts'

const ENCODED = /[%+\x80-\xff]/
const HEX_PAIR = /^[\da-f]{2}$/i

export function parseQuery(query: string): Field[] {
  return parsePairs(query, decodeUtf8, 'The query')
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
function parsePairs(binary: string, decoder: Decoder, what: string): Field[] {
  const decode = (text: string): string =>
    ENCODED.test(text) ? decoder(unescapeBytes(text.replaceAll('+', ' ')), what) : text
  const fields: Field[] = []
  for (let start = 0, end = 0; start < binary.length; start = end + 1) {
    end = binary.indexOf('&', start)
    if (end === -1) end = binary.length
    if (end === start) continue
    if (fields.length === MAX_FIELDS) throw tooManyFields(what)
    const pair = binary.slice(start, end)
    const equals = pair.indexOf('=')
    fields.push(equals === -1 ? [decode(pair), ''] : [decode(pair.slice(0, equals)), decode(pair.slice(equals + 1))])
  }
  return fields
}
