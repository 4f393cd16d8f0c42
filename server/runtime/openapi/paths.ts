import { unique } from '../schema/json-schema.ts'
import { paramNames, type RouteEntry, type Segment } from '../table/table.ts'

/** A URL pattern as OpenAPI writes it. */
export interface Template {
  path: string
  /** The names in `path`, in order. They may differ from the file's own. */
  names: string[]
}

/**
 * The template of each entry. OpenAPI allows one for each shape, so the method files of a URL share the first one's
 * names. It has no wildcard either: beside a param, which takes every single segment, a wildcard is written as two.
 */
export function templatesOf(entries: RouteEntry[]): Map<RouteEntry, Template> {
  const templates = new Map<RouteEntry, Template>()
  const taken = new Set<string>()
  const byPattern = new Map<string, Template>()
  const deepestFirst = entries.filter(hasWildcard).sort((a, b) => b.segments.length - a.segments.length)

  for (const entry of [...entries.filter((one) => !hasWildcard(one)), ...deepestFirst]) {
    const pattern = `${hasWildcard(entry)} ${spell(entry.segments, [])}`
    if (!byPattern.has(pattern)) {
      const segments = [...entry.segments]
      while (taken.has(spell(segments, []))) segments.push(segments.at(-1)!)
      taken.add(spell(segments, []))
      const names = new Set<string>()
      for (const name of paramNames(segments)) names.add(unique(name.replace(/[{}]/g, '_'), names))
      byPattern.set(pattern, { path: spell(segments, [...names]), names: [...names] })
    }
    templates.set(entry, byPattern.get(pattern)!)
  }
  return templates
}

export function hasWildcard({ segments }: RouteEntry): boolean {
  return segments.some((segment) => typeof segment === 'object' && 'rest' in segment)
}

/** Literal text as it is in a URL. */
export function encodeText(text: string = ''): string {
  return text.replace(/[^\w.~!$&'()*+,;=:@-]/gu, encodeURIComponent)
}

function spell(segments: Segment[], names: string[]): string {
  let index = 0
  const spelt = segments.map((segment) => {
    if (typeof segment === 'string') return encodeText(segment)
    const name = `{${names[index++] ?? ''}}`
    return 'rest' in segment ? name : encodeText(segment.prefix) + name + encodeText(segment.suffix)
  })
  return `/${spelt.join('/')}`
}
