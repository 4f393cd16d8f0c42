import { pino, type Logger } from 'pino'
import { serializeError } from './error.ts'
import { hasColor, writeLine } from './output.ts'
import { prettyLine } from './pretty.ts'

export interface LogSettings {
  /** The lowest level that is written. Default: `info`. */
  level: 'trace' | 'debug' | 'info' | 'warn' | 'error' | 'fatal' | 'silent'
  /** Default: `pretty` under the dev server, else `json`. */
  format: 'pretty' | 'json'
}

/** A logger that writes to standard output from this thread, so it works in a bundle. */
export function createLogger({ level, format }: LogSettings): Logger {
  const isPretty = format === 'pretty'
  const color = isPretty && hasColor()
  return pino(
    {
      level,
      ...(isPretty && { base: null }),
      timestamp: isoTime,
      formatters: { level: (label) => ({ level: label }) },
      // Under `error`, an Error would otherwise be logged as `{}`, or as whatever properties it has.
      serializers: { err: serializeError, error: (value) => (value instanceof Error ? serializeError(value) : value) },
    },
    { write: isPretty ? (json) => writeLine(prettyLine(json, color)) : writeLine },
  )
}

let lastTime = 0
let lastField = ''

/** Formatting a date costs as much as the rest of a line, and under load many lines share a millisecond. */
function isoTime(): string {
  const now = Date.now()
  if (now !== lastTime) lastField = `,"time":"${new Date((lastTime = now)).toISOString()}"`
  return lastField
}
