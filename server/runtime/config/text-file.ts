import fs from 'node:fs'
import { ConfigError, positionOf } from './problems.ts'

const MAX_BYTES = 2 ** 20

/** A file's text with `\n` line ends, however an editor saved it. Undefined if there is no such file. */
export function readText(file: string, label: string): string | undefined {
  let bytes: Buffer
  try {
    bytes = fs.readFileSync(file)
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    // A folder named `.env` is usually Python's.
    if (code === 'ENOENT' || code === 'ENOTDIR' || code === 'EISDIR') return undefined
    throw new ConfigError(`${label} cannot be read (${code}).`)
  }
  if (bytes.length > MAX_BYTES) throw new ConfigError(`${label} is larger than the limit of 1 MiB.`)

  const encoding = encodingOf(bytes)
  const text = new TextDecoder(encoding)
    .decode(bytes)
    .replace(/^\uFEFF+/, '')
    .replace(/\r{0,2}\n|\r/g, '\n')
  const wrong = text.includes('\0') ? text.indexOf('\0') : isValid(bytes, encoding) ? -1 : text.indexOf('\uFFFD')
  if (wrong === -1) return text
  throw new ConfigError(
    `${label}, ${positionOf(text, wrong)}: the text is not UTF-8 or UTF-16. Save the file as UTF-8.`,
  )
}

/** Without a byte-order mark, UTF-16 shows in the zero byte of its first character, which is ASCII in these formats. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le'
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8'
}

function isValid(bytes: Buffer, encoding: string): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes)
    return true
  } catch {
    return false
  }
}
