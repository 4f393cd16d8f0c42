import { promisify } from 'node:util'
import zlib from 'node:zlib'
import { qualityOf } from './negotiate.ts'

export const ENCODINGS = ['br', 'gzip'] as const

export type Encoding = (typeof ENCODINGS)[number]

/** `quick` is for the time of a request, and `best` for the build. */
type Effort = 'quick' | 'best'

const TEXT = /^text\/|^[^;]*[/+](?:json|jsonl|(?:x-)?(?:ndjson|javascript|yaml)|xml)\s*(?:;|$)/i

export function isText(type: string): boolean {
  return TEXT.test(type)
}

/** What `Accept-Encoding` weighs highest. Brotli wins a tie. */
export function pickEncoding(accepted: string | null | undefined): Encoding | undefined {
  if (!accepted) return undefined
  const [br, gzip] = ENCODINGS.map((encoding) => qualityOf(accepted, [encoding, '*'])) as [number, number]
  const best = Math.max(br, gzip)
  if (best <= 0 || (/identity/i.test(accepted) && qualityOf(accepted, ['identity']) > best)) return undefined
  return br === best ? 'br' : 'gzip'
}

export function encode(content: string | Uint8Array, encoding: Encoding, effort: Effort): Promise<Uint8Array> {
  const options = optionsFor(effort, content.length)
  return encoding === 'br' ? promisify(zlib.brotliCompress)(content, options) : promisify(zlib.gzip)(content, options)
}

export function encodeSync(content: string | Uint8Array, encoding: Encoding): Uint8Array {
  return (encoding === 'br' ? zlib.brotliCompressSync : zlib.gzipSync)(content, optionsFor('quick', content.length))
}

/** An encoder that gives out all of each chunk at once. Its window is small, since a stream may stay open for long. */
export function createEncoder(encoding: Encoding): zlib.Gzip | zlib.BrotliCompress {
  const { BROTLI_OPERATION_FLUSH, BROTLI_PARAM_LGWIN, Z_SYNC_FLUSH } = zlib.constants
  const { level, params } = optionsFor('quick')
  return encoding === 'br'
    ? zlib.createBrotliCompress({ flush: BROTLI_OPERATION_FLUSH, params: { ...params, [BROTLI_PARAM_LGWIN]: 17 } })
    : zlib.createGzip({ flush: Z_SYNC_FLUSH, level })
}

/** gzip reads `level`, and Brotli `params`. Brotli's default of 11 is too slow even for the build. */
function optionsFor(effort: Effort, size = 0): { level: number; params: Record<number, number> } {
  const level = effort === 'best' ? 9 : 4
  const { BROTLI_PARAM_QUALITY, BROTLI_PARAM_SIZE_HINT } = zlib.constants
  return { level, params: { [BROTLI_PARAM_QUALITY]: level, [BROTLI_PARAM_SIZE_HINT]: size } }
}
