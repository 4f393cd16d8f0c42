import { paramNames, type Segment } from '../runtime/table/table.ts'
import type { Problem } from './problem.ts'

/** What is wrong with a name. The caller knows the file. */
export type Fault = Omit<Problem, 'files'>

/** A folder's or file's name as a piece of a URL. */
export interface Part {
  segment: Segment
  optional?: boolean
}

const FAULTS = {
  reserved: { rule: 'A URL path cannot hold "#" or "?".', fix: 'write %23 for "#" and %3F for "?".' },
  brackets: {
    rule: 'A name has unbalanced or empty brackets.',
    fix: 'write [name], [...name], [[name]] or [[...name]]; for a literal bracket, write %5B or %5D.',
  },
  twoParams: {
    rule: 'One segment has two params.',
    fix: 'give each param a folder, or take one param and split it in the handler.',
  },
  textAround: { rule: 'A wildcard or an optional param must be the whole segment.', fix: 'remove the text around it.' },
  notLast: {
    rule: 'A wildcard takes the rest of the URL, so it must be last.',
    fix: 'move the file out of the wildcard folder, or make that a [param].',
  },
  proto: { rule: 'A param cannot be named __proto__.', fix: 'rename it.' },
  dots: { rule: 'No URL can have "." or ".." as a segment.', fix: 'rename it.' },
} satisfies Record<string, Fault>

export function parsePart(name: string): Part | Fault {
  if (/[#?]/.test(name)) return FAULTS.reserved
  if (!/[[\]]/.test(name)) {
    const text = decodeName(name)
    return text === '.' || text === '..' ? FAULTS.dots : { segment: text }
  }

  const found = /^([^[\]]*)(?:\[\[([^[\]]*)\]\]|\[([^[\]]*)\])([^[\]]*)$/.exec(name)
  if (!found) return /\[[^[\]]+\].*\[[^[\]]+\]/.test(name) ? FAULTS.twoParams : FAULTS.brackets
  const [, prefix, optionalName, requiredName, suffix] = found
  const optional = optionalName !== undefined
  const inside = optionalName ?? requiredName!
  const isRest = inside.startsWith('...')
  const param = isRest ? inside.slice(3) : inside

  if (param.trim() === '') return FAULTS.brackets
  if (param === '__proto__') return FAULTS.proto
  if ((isRest || optional) && (prefix || suffix)) return FAULTS.textAround
  if (isRest) return { segment: { rest: param }, optional }
  return {
    segment: { param, ...(prefix && { prefix: decodeName(prefix) }), ...(suffix && { suffix: decodeName(suffix) }) },
    optional,
  }
}

/** A `%` that starts no valid escape is itself, as in `100%.ts`. */
function decodeName(name: string): string {
  if (!name.includes('%')) return name.normalize('NFC')
  const decoded = name.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes)
    } catch {
      return escapes
    }
  })
  return decoded.normalize('NFC')
}

/** The rules that span a whole path. A prefix has more URL after it, so it can hold no wildcard at all. */
export function checkParts(parts: Part[], isPrefix: boolean): Fault | undefined {
  const segments = parts.map((part) => part.segment)
  if (
    (isPrefix ? segments : segments.slice(0, -1)).some((segment) => typeof segment === 'object' && 'rest' in segment)
  ) {
    return FAULTS.notLast
  }
  const repeated = paramNames(segments).find((name, index, names) => names.indexOf(name) !== index)
  return repeated === undefined
    ? undefined
    : { rule: `The param "${repeated}" is in the path twice.`, fix: 'rename one of them.' }
}

/** Every URL that the parts spell. Where two have one shape, the optional param further left is the one filled. */
export function expand(parts: Part[]): Segment[][] {
  if (!parts.some((part) => part.optional)) return [parts.map((part) => part.segment)]
  let urls: Segment[][] = [[]]
  for (const { segment, optional } of parts) {
    urls = urls.flatMap((url) => (optional ? [[...url, segment], url] : [[...url, segment]]))
    if (!optional) continue
    const shapes = urls.map(shapeOf)
    urls = urls.filter((_, index) => shapes.indexOf(shapes[index]!) === index)
  }
  return urls
}

/** A URL pattern as people write it. */
export function pathOf(segments: Segment[]): string {
  return spell(segments, (name) => name) || '/'
}

/** Equal for patterns that match the same URLs. The shape of a prefix starts every shape below it. */
export function shapeOf(segments: Segment[]): string {
  return spell(segments, () => '')
}

const RESERVED = /[%/?#[\]]/g

/** Most names need no escape, and looking for one is quicker than a `replace` that calls a function. */
function text(literal = ''): string {
  return literal.search(RESERVED) === -1 ? literal : literal.replace(RESERVED, encodeURIComponent)
}

function spell(segments: Segment[], name: (param: string) => string): string {
  let url = ''
  for (const segment of segments) {
    if (typeof segment === 'string') url += `/${text(segment)}`
    else if ('rest' in segment) url += `/[...${name(segment.rest)}]`
    else url += `/${text(segment.prefix)}[${name(segment.param)}]${text(segment.suffix)}`
  }
  return url
}
