import { stripVTControlCharacters } from 'node:util'
import { hasColor } from '../runtime/log/output.ts'
import { isTerminal } from './isolate.ts'

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, magenta: 35, cyan: 36 }
const isColored = hasColor(isTerminal)

/** The blocks that a terminal draws two columns wide: East Asian scripts, full-width forms and emoji. */
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]|\p{Emoji_Presentation}/gu

export type Color = keyof typeof CODES

/** A name as it is safe to print: a control character in it cannot move the cursor or start a line. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, encodeURIComponent)
}

/** `printable`, and coloured on a terminal. */
export function paint(color: Color, text: string): string {
  return isColored && text !== '' ? `\u001b[${CODES[color]}m${printable(text)}\u001b[0m` : printable(text)
}

/** Lines of cells, padded so that the columns align. */
export function columns(rows: string[][]): string {
  const widths: number[] = []
  for (const row of rows) row.forEach((cell, index) => (widths[index] = Math.max(widths[index] ?? 0, widthOf(cell))))
  const pad = (cell: string, index: number): string => cell + ' '.repeat(widths[index]! - widthOf(cell))
  return rows.map((row) => `${row.map(pad).join('  ').trimEnd()}\n`).join('')
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`
}

export function json(value: unknown): string {
  return `${JSON.stringify(value, undefined, 2)}\n`
}

/** Prints on standard error, which is never part of a command's output. */
export function warn(message: string): void {
  const text = process.stderr.isTTY ? message : stripVTControlCharacters(message)
  process.stderr.write(`${text}\n`)
}

function widthOf(cell: string): number {
  return stripVTControlCharacters(cell)
    .replace(/\p{Mn}/gu, '')
    .replace(WIDE, '..').length
}
