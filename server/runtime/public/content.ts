import { createHash } from 'node:crypto'
import path from 'node:path'
import { lookup } from 'mrmime'
import { isText } from '../request/encoding.ts'

/** Common on the web, and missing from mrmime or wrong there for a browser. */
const MORE_TYPES: Record<string, string> = {
  '.ico': 'image/x-icon',
  '.eot': 'application/vnd.ms-fontobject',
  '.flac': 'audio/flac',
  '.m3u8': 'application/vnd.apple.mpegurl',
  '.tar': 'application/x-tar',
  '.docx': 'application/vnd.openxmlformats-officedocument.wordprocessingml.document',
  '.xlsx': 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
}

export function contentType(name: string): string {
  const extension = path.extname(name).toLowerCase()
  const type = MORE_TYPES[extension] ?? (extension && lookup(extension))
  if (typeof type !== 'string' || type === '') return 'application/octet-stream'
  return type.startsWith('text/') ? `${type}; charset=utf-8` : type
}

/** Small files gain nothing, and a large one is streamed as it is and not held in memory. */
export function isCompressible(type: string, size: number): boolean {
  return size >= 256 && size <= 16 * 2 ** 20 && (isText(type) || /\/(?:wasm|ttf|otf|x-icon)$/.test(type))
}

/** The name of a precompressed copy. It comes from the content, so a file replaced after the build never gets a stale one. */
export function contentId(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex').slice(0, 24)
}
