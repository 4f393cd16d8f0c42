import fs from 'node:fs'

/** Differs whenever the file has been written, replaced or removed. It is '' for a file that is not there. */
export function signatureOf(file: string): string {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false })
    return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : ''
  } catch {
    return ''
  }
}
