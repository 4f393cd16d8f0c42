// React's own markup has `<` and `>` escaped everywhere but in the elements that these patterns step over.
const SINGLE = '<title(?![^>]* itemProp=)[^>]*>[^<]*</title>|<meta(?: [^>]*)? name="description"[^>]*>'
const HEAD = new RegExp(`${SINGLE}|<(script|style|noscript|template)\\b[^]*?</\\1>|</head>`, 'g')
/** What React sends after the shell starts with the tags that are meant for the head. */
const HOISTED = new RegExp(`${SINGLE}|<(?:meta|link)\\b[^>]*>|<(style|script(?=[^>]* src=))\\b[^]*?</\\1>`, 'gy')

export interface Head {
  /** The document up to its `</head>`, with only the last title and the last description. */
  start: string
  rest: string
  /** Which of the two it has. */
  kinds: string[]
}

export function splitHead(html: string): Head {
  const found: RegExpExecArray[] = []
  HEAD.lastIndex = 0
  let match = HEAD.exec(html)
  for (; match && match[0] !== '</head>'; match = HEAD.exec(html)) if (!match[1]) found.push(match)
  const end = match?.index ?? html.length

  const kinds = found.map(([tag]) => kindOf(tag))
  let start = ''
  let from = 0
  for (const [at, { 0: tag, index }] of found.entries()) {
    if (kinds.lastIndexOf(kinds[at]!) === at) continue
    start += html.slice(from, index)
    from = index + tag.length
  }
  return { start: start + html.slice(from, end), rest: html.slice(end), kinds }
}

/** The head has left, so a second title or description is dropped. The browser gets it when that part is hydrated. */
export function withoutRepeats(html: string, kinds: string[]): string {
  return html.replace(HOISTED, (tag) => {
    if (!/^<(?:title|meta(?: [^>]*)? name="description")/.test(tag)) return tag
    if (kinds.includes(kindOf(tag))) return ''
    kinds.push(kindOf(tag))
    return tag
  })
}

function kindOf(tag: string): string {
  return tag.startsWith('<title') ? 'title' : 'description'
}
