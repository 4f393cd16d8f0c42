import type { AppError } from '../errors/app-error.ts'
import { badInput, MAX_FIELDS, tooManyFields } from './errors.ts'
import type { Field } from './fields.ts'
import { charsetOf, essenceOf, parameterOf } from './media-type.ts'
import { decoderFor } from './text.ts'
import { decodeTransfer } from './transfer-encoding.ts'
import { unescapeBytes } from './urlencoded.ts'

// Response#formData replaces invalid bytes silently, knows no charset, and builds every field before they can be counted.

const MAX_HEAD = 8192
const MAX_BOUNDARY = 256
const CHARSET_FIELD = '_charset_'
const [CR, LF, DASH, SPACE, TAB] = Buffer.from('\r\n- \t')

export function parseMultipart(bytes: Buffer, contentType: string): Field[] {
  const boundary = parameterOf(contentType, 'boundary')
  if (!boundary || boundary.length > MAX_BOUNDARY) throw malformed('its content type names no usable boundary')
  const parts = split(bytes, boundary)
  const charset = charsetFieldIn(parts) ?? charsetOf(contentType)
  return parts.map((part) => parsePart(part, charset))
}

/** A browser fills a hidden field of this name with the charset of the form, wherever in the form it stands. */
function charsetFieldIn(parts: Buffer[]): string | undefined {
  for (const part of parts) {
    const at = part.subarray(0, MAX_HEAD).indexOf(CHARSET_FIELD)
    if (at === -1 || at > part.indexOf('\r\n\r\n')) continue
    const [name, value] = parsePart(part, 'latin1')
    if (name === CHARSET_FIELD && typeof value === 'string') return value.trim().toLowerCase() || undefined
  }
  return undefined
}

/** Each part starts with the line break that ends its boundary's line. */
function split(bytes: Buffer, boundary: string): Buffer[] {
  // The first boundary need not follow a line break.
  const body = Buffer.concat([Buffer.from('\r\n'), bytes])
  const delimiter = Buffer.from(`\r\n--${boundary}`, 'latin1')
  const parts: Buffer[] = []
  let start: number | undefined
  for (let at = body.indexOf(delimiter); at !== -1; at = body.indexOf(delimiter, at + delimiter.length)) {
    let end = at + delimiter.length
    const isLast = body[end] === DASH && body[end + 1] === DASH
    while (body[end] === SPACE || body[end] === TAB) end++
    if (!isLast && !(body[end] === CR && body[end + 1] === LF)) continue
    if (start !== undefined && parts.push(body.subarray(start, at)) > MAX_FIELDS) throw tooManyFields('The form')
    if (isLast) return parts
    start = end
  }
  throw malformed(start === undefined ? 'no line holds its boundary and ends in CRLF' : 'its last boundary is missing')
}

function parsePart(part: Buffer, charset: string | undefined): Field {
  const window = part.subarray(0, MAX_HEAD)
  let end = window.indexOf('\r\n\r\n')
  // An empty part may share its blank line with the next boundary.
  if (end === -1 && part.length <= MAX_HEAD && part.at(-1) === LF) end = part.length - 2
  if (end === -1) throw malformed(`the headers of a part do not end within ${MAX_HEAD} bytes`)
  const lines = decoderFor(charset)(part.subarray(0, end), 'A field name or file name')
    .replace(/\r\n[ \t]/g, ' ')
    .split('\r\n')
  const header = (name: string): string =>
    lines.find((line) => line.slice(0, name.length + 1).toLowerCase() === `${name}:`)?.slice(name.length + 1) ?? ''

  const disposition = header('content-disposition')
  const name = nameIn(disposition, 'name')
  if (name === undefined || essenceOf(disposition) !== 'form-data') {
    throw malformed('a part lacks `content-disposition: form-data` with a name')
  }
  const type = header('content-type').trim()
  const what = `The field ${JSON.stringify(name.slice(0, 100))}`
  const content = decodeTransfer(part.subarray(end + 4), essenceOf(header('content-transfer-encoding')), what)

  const filename = nameIn(disposition, 'filename')
  if (filename === undefined) return [name, decoderFor(charsetOf(type) ?? charset)(content, what)]
  // This is what a browser sends for a file input that was left empty.
  if (filename === '' && content.length === 0) return [name, '', true]
  return [name, new File([content as BlobPart], filename, { type: type || 'text/plain' })]
}

function nameIn(disposition: string, parameter: string): string | undefined {
  const [, charset, encoded] = /^([^']+)'[^']*'(.*)$/.exec(parameterOf(disposition, `${parameter}*`) ?? '') ?? []
  if (charset) return decoderFor(charset.toLowerCase())(unescapeBytes(encoded!), 'A field name or file name')
  // Browsers escape these three characters and no others.
  return parameterOf(disposition, parameter)?.replace(/%(?:22|0D|0A)/g, decodeURIComponent)
}

function malformed(reason: string): AppError {
  return badInput(`The multipart body is malformed: ${reason}`)
}
