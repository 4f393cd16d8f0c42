import zlib from 'node:zlib'

/** How many bytes of a body it takes to tell. */
export const TELLING_SIZE = 4
const SAMPLE_SIZE = 16_384

type Decode = (bytes: Uint8Array, options: object) => unknown

const TESTS: Record<string, (start: Buffer) => boolean> = {
  gzip: (start) => start[0] === 0x1f && start[1] === 0x8b,
  'x-gzip': (start) => TESTS.gzip!(start),
  zstd: (start) => /^(?:28b52ffd|5.2a4d18)/.test(start.toString('hex', 0, 4)),
  // These two start with no mark of their own.
  br: (start) => decodes(start, zlib.brotliDecompressSync, zlib.constants.BROTLI_OPERATION_FLUSH),
  deflate: (start) =>
    [zlib.inflateSync, zlib.inflateRawSync].some((decode) => decodes(start, decode, zlib.constants.Z_SYNC_FLUSH)),
}

/**
 * A test of whether a body that starts so is in the given `content-encoding`. `fetch` decodes what it can and leaves the
 * header, so only the bytes can say. Undefined for an encoding that no `fetch` decodes.
 */
export function encodingTest(header: string): ((start: Buffer) => boolean) | undefined {
  const outermost = header
    .slice(header.lastIndexOf(',') + 1)
    .trim()
    .toLowerCase()
  return Object.hasOwn(TESTS, outermost) ? TESTS[outermost] : undefined
}

/** Whether Node's `fetch` is known to have decoded a body. What is left may look encoded still, as a `.tar.gz` does. */
export function wasDecoded(response: Response): boolean {
  // Bun's and Deno's can be told not to decode, and so can a ponyfill's.
  const { bun, deno } = process.versions
  if (bun || deno || !(response instanceof Response) || response.type === 'default') return false
  return /^(?:(?:x-)?gzip|deflate|br)$/i.test(response.headers.get('content-encoding') ?? '')
}

function decodes(start: Buffer, decode: Decode, finishFlush: number): boolean {
  const sample = start.subarray(0, SAMPLE_SIZE)
  if (isText(sample)) return false
  try {
    const { engine } = decode(sample, { finishFlush, info: true, maxOutputLength: SAMPLE_SIZE }) as {
      engine?: zlib.Zlib
    }
    // A decoder stops in silence at what looks like its end.
    return !engine || engine.bytesWritten === sample.length
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE'
  }
}

function isText(bytes: Buffer): boolean {
  try {
    return !/[^\P{Cc}\t\n\r]/u.test(new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: true }))
  } catch {
    return false
  }
}
