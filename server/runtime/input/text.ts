import { isAscii, isUtf8 } from 'node:buffer'
import { badInput, unsupported } from './errors.ts'

/** `what` starts the sentence of an error, such as "The body". */
export type Decoder = (bytes: Buffer, what: string) => string

const MARKS: [mark: Buffer, charset: string][] = [
  [Buffer.from('efbbbf', 'hex'), 'utf-8'],
  [Buffer.from('fffe0000', 'hex'), 'utf-32le'],
  [Buffer.from('0000feff', 'hex'), 'utf-32be'],
  [Buffer.from('fffe', 'hex'), 'utf-16le'],
  [Buffer.from('feff', 'hex'), 'utf-16be'],
]

export const decodeUtf8: Decoder = (bytes, what) => {
  if (isUtf8(bytes)) return bytes.toString()
  throw badInput(`${what} is not valid UTF-8. Send UTF-8, or name the charset in the content type`)
}

/** Decoders that have been made, by charset. Only names that exist are kept, so it stays small. */
const decoders = new Map<string, Decoder>([
  ['utf-8', decodeUtf8],
  ['utf8', decodeUtf8],
])

/** A whole body as text. A byte-order mark wins over the declared charset. */
export function decodeText(bytes: Buffer, charset: string | undefined): string {
  const marked = markOf(bytes)
  if (marked) return decoderFor(marked[1])(bytes.subarray(marked[0].length), 'The body')
  // Text mostly starts with an ASCII character, whose zero byte shows the byte order.
  if (charset === 'utf-16') return decoderFor(bytes[1] === 0 ? 'utf-16le' : 'utf-16be')(bytes, 'The body')
  return decoderFor(charset)(bytes, 'The body')
}

export function markOf(bytes: Buffer): [mark: Buffer, charset: string] | undefined {
  const first = bytes[0]!
  return first > 0 && first < 0xef ? undefined : MARKS.find(([mark]) => mark.equals(bytes.subarray(0, mark.length)))
}

export function decoderFor(charset: string | undefined): Decoder {
  if (charset === undefined) return decodeUtf8
  const name = charset.trim()
  let decoder = decoders.get(name)
  if (!decoder) decoders.set(name, (decoder = createDecoder(name)))
  return decoder
}

function createDecoder(charset: string): Decoder {
  const open = (): TextDecoder => {
    try {
      return new TextDecoder(charset, { fatal: true, ignoreBOM: true })
    } catch {
      throw unsupported(`The charset ${JSON.stringify(charset.slice(0, 40))} is not supported. Send UTF-8`)
    }
  }
  let decoder = open()
  // TextDecoder takes ASCII for another name of windows-1252.
  const isSevenBit = charset === 'us-ascii' || charset === 'ascii'
  return (bytes, what) => {
    try {
      // Without `stream`, some releases of Node read windows-1252 as ISO-8859-1 and lose the euro sign and curly quotes.
      if (!isSevenBit || isAscii(bytes)) return decoder.decode(bytes, { stream: true }) + decoder.decode()
    } catch {
      decoder = open()
    }
    throw badInput(`${what} is not valid ${charset.toUpperCase()}. Send UTF-8, or name the right charset`)
  }
}
