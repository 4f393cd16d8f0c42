import { badInput, unsupported } from './errors.ts'

const UNENCODED = new Set(['', '7bit', '8bit', 'binary'])
const [EQUALS, CR, LF, SPACE, TAB] = Buffer.from('=\r\n \t')

/** The content of a multipart part, by its `content-transfer-encoding`. `what` starts the sentence of an error. */
export function decodeTransfer(content: Buffer, encoding: string, what: string): Buffer {
  if (UNENCODED.has(encoding)) return content
  if (encoding !== 'base64' && encoding !== 'quoted-printable') {
    const name = JSON.stringify(encoding.slice(0, 40))
    throw unsupported(`${what} has the transfer encoding ${name}. Send it unencoded, or as base64 or quoted-printable`)
  }
  const decoded = encoding === 'base64' ? fromBase64(content) : fromQuotedPrintable(content)
  if (decoded) return decoded
  throw badInput(`${what} is not valid ${encoding}`)
}

/** Buffer skips what it cannot read, and stops at the first padding. */
function fromBase64(content: Buffer): Buffer | undefined {
  const text = Buffer.from(content.filter((byte) => !isBlank(byte) && byte !== CR && byte !== LF)).toString('latin1')
  const digits = text.replace(/==?$/, '')
  return digits.length % 4 === 1 || /[^A-Za-z\d+/]/.test(digits) ? undefined : Buffer.from(digits, 'base64')
}

function fromQuotedPrintable(content: Buffer): Buffer | undefined {
  const bytes = Buffer.alloc(content.length)
  let size = 0
  for (let i = 0; i < content.length; i++) {
    if (content[i] !== EQUALS) {
      bytes[size++] = content[i]!
      continue
    }
    const digits = content.toString('latin1', i + 1, i + 3)
    if (/^[\da-f]{2}$/i.test(digits)) {
      bytes[size++] = Number.parseInt(digits, 16)
      i += 2
      continue
    }
    // At the end of a line, it joins that line to the next.
    do i++
    while (isBlank(content[i]))
    if (content[i] === CR) i++
    if (i < content.length && content[i] !== LF) return undefined
  }
  return bytes.subarray(0, size)
}

function isBlank(byte: number | undefined): boolean {
  return byte === SPACE || byte === TAB
}
