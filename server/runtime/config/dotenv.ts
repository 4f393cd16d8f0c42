import type { Findings } from './problems.ts'

const ASSIGNMENT = /^\s*(?:export\s+)?([\w.-]+)(?:\s*=|:(?=\s))/
/** A quoted value may span lines, and only a comment may follow it. */
const QUOTED = /[^\S\n]*(["'`])((?:\\\1|(?!\1)[^])*)\1[^\S\n]*(?:#[^\n]*)?(?=\n|$)/y

/**
 * Reads the common `.env` dialect, and says by line what it cannot read.
 * Node 20's `util.parseEnv` loses the variable that follows a line of spaces, and takes some comments for variables.
 */
export function parseDotenv(text: string, findings: Findings): Map<string, string> {
  const variables = new Map<string, string>()
  for (let start = 0, number = 1; start < text.length; number++) {
    const end = text.indexOf('\n', start)
    let entry = text.slice(start, end === -1 ? undefined : end)
    const where = `.env, line ${number}`
    const [head, name] = ASSIGNMENT.exec(entry) ?? []

    if (head && name) {
      QUOTED.lastIndex = start + head.length
      const [whole, quote, inner = ''] = QUOTED.exec(text) ?? []
      if (whole) {
        variables.set(name, quote === '"' ? inner.replaceAll('\\n', '\n').replaceAll('\\r', '\r') : inner)
        entry = head + whole
        number += whole.split('\n').length - 1
      } else {
        variables.set(name, unquoted(entry.slice(head.length), `${where}: the value of ${name}`, findings))
      }
    } else if (!/^\s*(?:#|$)/.test(entry)) {
      findings.warnings.push(`${where} is ignored: it is not NAME=value or a # comment.`)
    }
    start += entry.length + 1
  }
  return variables
}

function unquoted(rest: string, subject: string, findings: Findings): string {
  if (/\S#|^#/.test(/^[^#]*#?/.exec(rest)![0]))
    findings.warnings.push(
      `${subject} ends at its #, which starts a comment. Put the value in quotes to keep the rest.`,
    )
  const value = rest.split('#', 1)[0]!.trim()
  // Quotes around a value that holds more of them, as JSON does.
  const [, , inner] = /^(["'`])(.*)\1$/s.exec(value) ?? []
  if (inner !== undefined) return inner
  if (/^["'`]/.test(value) && !value.includes(value[0]!, 1))
    findings.warnings.push(`${subject} opens a quote that is not closed, so the quote is part of the value.`)
  else if (/^[“”„‘’]/.test(value))
    findings.warnings.push(
      `${subject} starts with a curly quote, which is part of the value. Only straight ones quote.`,
    )
  return value
}
