import type { LoggedError } from './error.ts'

const DIM = 2
const COLORS: Record<string, number> = { trace: DIM, debug: 36, info: 32, warn: 33, error: 31, fatal: 35 }
/** Control characters, line separators, and the marks that reorder text. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu
/** Frames of the framework, Vite and Node, which say nothing about the app. JSON lines keep them. */
const MACHINERY = /[/\\]node_modules[/\\](?:espalier|vite)[/\\]|[( ]node:internal[/]|Promise\.all \(index/
/** pino writes these first. A field of the same name comes later, and would replace them in the parsed line. */
const HEAD = /^\{"level":"([^"]*)","time":"([^"]*)",?/

/** One of pino's JSON lines, for a person. Only a real entry starts in the first column. */
export function prettyLine(json: string, color: boolean): string {
  const paint = (code: number, text: string): string => (color ? `\x1b[${code}m${text}\x1b[0m` : text)
  const [head = '{', level = '', time = ''] = HEAD.exec(json) ?? []
  const { msg, ...fields } = JSON.parse(`{${json.slice(head.length)}`) as Record<string, unknown>
  const message = msg === undefined ? '' : typeof msg === 'string' ? msg : JSON.stringify(msg)

  const parts = [
    paint(DIM, new Date(time).toTimeString().slice(0, 8)),
    paint(COLORS[level] ?? 0, level.toUpperCase().padEnd(5)),
  ]
  const below: string[] = []
  if (message) parts.push(escape(message))
  for (const [key, value] of Object.entries(fields)) {
    if ((key === 'err' || key === 'error') && isLoggedError(value)) below.push(...errorLines(value, ''))
    else parts.push(paint(DIM, `${show(key)}=`) + show(value))
  }
  return `${[parts.join(' '), ...below.map((line) => `    ${escape(line)}`)].join('\n')}\n`
}

function errorLines({ type, message, code, stack, cause, errors }: LoggedError, lead: string): string[] {
  const title = `${type}${typeof code === 'string' ? ` [${code}]` : ''}${message && `: ${message}`}`
  const frames =
    stack
      ?.replace(message, '')
      .split('\n')
      .filter((line) => /^\s+at /.test(line) && !MACHINERY.test(line)) ?? []
  return [
    ...(lead + title).split(/\r?\n/),
    ...frames.map((frame) => `  ${frame.trim()}`),
    ...(errors ?? []).flatMap((member, index) => errorLines(member, `${index + 1}. `).map((line) => `  ${line}`)),
    ...(cause ? errorLines(cause, 'caused by ') : []),
  ]
}

/** A field named `error` may also be the app's own data. */
function isLoggedError(value: unknown): value is LoggedError {
  const { type, message, stack = '', cause, errors = [] } = Object(value) as Record<string, unknown>
  const isText = [type, message, stack].every((part) => typeof part === 'string')
  return isText && (cause === undefined || isLoggedError(cause)) && Array.isArray(errors) && errors.every(isLoggedError)
}

function show(value: unknown): string {
  return escape(typeof value === 'string' && /^[^\s"=]+$/.test(value) ? value : JSON.stringify(value))
}

function escape(text: string): string {
  return text.replace(UNSAFE, (mark) =>
    mark === '\n' ? '\\n' : `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}
