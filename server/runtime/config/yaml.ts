import { parseDocument, visit, type ErrorCode } from 'yaml'
import { ConfigError, positionOf } from './problems.ts'
import { Unquoted } from './tree.ts'

const MAX_ALIASES = 100
const QUOTE_IT = 'Put the value in quotes'

/** The parser's own messages may quote the file. */
const EXPLANATIONS: Partial<Record<ErrorCode, string>> = {
  BAD_DQ_ESCAPE: 'a backslash in double quotes starts an escape. Use single quotes',
  BAD_INDENT: 'the indentation is uneven, or a bracket is not closed',
  BAD_SCALAR_START: `a value cannot start with this character. ${QUOTE_IT}`,
  BLOCK_AS_IMPLICIT_KEY: 'the indentation is uneven, or a value holds ": " and needs quotes',
  DUPLICATE_KEY: 'this key is set twice',
  MISSING_CHAR: 'a quote, bracket, comma, colon or space is missing',
  MULTILINE_IMPLICIT_KEY: 'a key needs a colon and a space after it',
  MULTIPLE_DOCS: 'a config file holds one document. Remove the "---"',
  NON_STRING_KEY: `a key must be text. If this is a value with braces: ${QUOTE_IT.toLowerCase()}`,
  TAB_AS_INDENT: 'YAML is indented with spaces, not tabs',
  TAG_RESOLVE_FAILED: `"!" starts a tag. ${QUOTE_IT}`,
}

export function parseYaml(text: string, label: string): unknown {
  const document = parseDocument(text, { merge: true, stringKeys: true, prettyErrors: false })
  const faults = new Map<number, string>()
  for (const { code, pos } of [...document.errors, ...document.warnings].slice(0, 1))
    faults.set(pos[0], explain(code, text.slice(text.lastIndexOf('\n', pos[0]) + 1).split('\n', 1)[0]!))

  const anchors = new Set<string>()
  let aliases = 0
  visit(document, {
    Collection(_, node) {
      if (node.anchor) anchors.add(node.anchor)
    },
    Alias(_, node) {
      aliases++
      if (!anchors.has(node.source))
        faults.set(node.range![0], `"*" starts an alias, and no anchor has this name. ${QUOTE_IT}`)
    },
    Scalar(role, node) {
      if (node.anchor) anchors.add(node.anchor)
      if (role === 'key' || node.type !== 'PLAIN' || node.tag) return
      if (typeof node.value !== 'string') node.value = new Unquoted(node.source ?? '', node.value)
    },
  })
  if (faults.size > 0)
    throw new ConfigError(
      ...[...faults].slice(0, 20).map(([at, fault]) => `${label}, ${positionOf(text, at)}: ${fault}.`),
    )

  const refusal = `${label} has aliases that repeat more than ${MAX_ALIASES} times, or a "<<" that merges no section.`
  if (aliases > MAX_ALIASES) throw new ConfigError(refusal)
  try {
    return document.toJS({ maxAliasCount: MAX_ALIASES + 1 })
  } catch {
    throw new ConfigError(refusal)
  }
}

/** Text that was pasted from a web page brings faults that are hard to see. */
function explain(code: ErrorCode, line: string): string {
  if (line.includes('\u00A0')) return 'this line has a no-break space. Type a plain space in its place'
  if (line.startsWith('```')) return 'this is a Markdown code fence. Remove it'
  return EXPLANATIONS[code] ?? 'not valid YAML'
}
