import { pathOf, shapeOf } from '../manifest/pattern.ts'
import type { PlanKind } from '../runtime/request/plan.ts'
import { Matcher } from '../runtime/routing/matcher.ts'
import { splitPath } from '../runtime/routing/path.ts'
import type { RouteEntry, RouteTable, Segment } from '../runtime/table/table.ts'

export interface Rival {
  file: string
  reason: string
}

/** What the router decided. `winner` is the entry of `file`, where that is in the routes folder. */
interface Decision {
  method: string
  path: string
  outcome: PlanKind
  file: string | null
  winner: RouteEntry | undefined
}

type Pattern = Pick<RouteEntry, 'kind' | 'segments'>

/** A folder of hundreds of routes is a dead end for each of them, so only the nearest are named. */
const MAX_DEAD_ENDS = 5

/** The files that could be expected to answer and do not, each once. This only words the reasons: it decides nothing. */
export function rivalsOf(table: RouteTable, publicDir: string, decision: Decision): Rival[] {
  const split = splitPath(decision.path)
  if (typeof split === 'string' || decision.outcome === 'bad-request') return []
  const { keys } = split
  const rivals: Rival[] = []
  const add = (file: string, reason: string | undefined): void => {
    if (reason && file !== decision.file && !rivals.some((rival) => rival.file === file)) rivals.push({ file, reason })
  }

  // A fallback is the least near of those that match.
  const entries = table.routes.toSorted((a, b) => Number(a.kind !== 'route') - Number(b.kind !== 'route'))
  for (const entry of entries) if (matches(entry, keys)) add(entry.file, whyBeaten(entry, keys, decision))
  for (const name of table.publicFiles) {
    const pattern: Pattern = { kind: 'route', segments: name.normalize('NFC').split('/') }
    const reason = matches(pattern, keys)
      ? 'A public file takes only the methods GET and HEAD.'
      : nearMiss(pattern, keys)
    add(`${publicDir}/${name}`, reason)
  }
  for (const entry of table.routes) add(entry.file, nearMiss(entry, keys))
  if (decision.outcome === 'public' || decision.outcome === 'redirect') return rivals
  for (const { entry, depth } of deadEnds(table.routes, keys, decision.winner))
    add(entry.file, whyEnded(entry, keys, depth))
  return rivals
}

/** Whether the pattern would take the path if it were the app's only one. */
function matches({ kind, segments }: Pattern, keys: string[]): boolean {
  const matcher = new Matcher([{ kind, segments, path: '', file: '', scopes: [] }], (target) => target)
  return matcher.match({ keys, segments: keys }) !== undefined
}

function whyBeaten(entry: RouteEntry, keys: string[], { outcome, file, winner, method }: Decision): string {
  if (outcome === 'public') return `The public file ${file} comes before every route.`
  if (!winner) return 'A trailing-slash redirect comes before a fallback.'

  const at = divergence(entry, winner)
  const [theirs, ours] = [winner.segments[at], entry.segments[at]]
  if (entry.kind === winner.kind && theirs === undefined && ours === undefined)
    return `The path matches, but the method does not: it takes ${entry.method}, not ${method}.`
  if (winner.kind !== 'route' && (ours === undefined || theirs !== undefined)) {
    return `${file} owns the prefix ${winner.path}, so nothing at or below that goes to a less specific ${entry.kind}.`
  }
  if (ours === undefined || theirs === undefined)
    return `A ${entry.kind} gets only what no route below its prefix (${entry.path}) matches.`
  const order = `Less specific: at "${keys[at]}", ${describe(theirs)} comes before ${describe(ours)}.`
  return outcome === 'method-not-allowed' ? `${order} The path picks the route before the method counts.` : order
}

function nearMiss(pattern: Pattern, keys: string[]): string | undefined {
  if (matches(pattern, keys)) return undefined
  const hasSlash = keys.at(-1) === ''
  if (pattern.kind === 'route' && matches(pattern, hasSlash ? keys.slice(0, -1) : [...keys, '']))
    return `It matches this path only ${hasSlash ? 'without the' : 'with a'} trailing slash.`

  const lower = (text = ''): string => text.toLowerCase()
  const segments = pattern.segments.map((segment): Segment => {
    if (typeof segment === 'string') return lower(segment)
    return 'rest' in segment ? segment : { ...segment, prefix: lower(segment.prefix), suffix: lower(segment.suffix) }
  })
  const differsInCase = matches({ kind: pattern.kind, segments }, keys.map(lower))
  return differsInCase ? `Matching is case-sensitive, and its path is ${pathOf(pattern.segments)}.` : undefined
}

/** The entries that the search went into before it found the winner or gave up, and how many segments fitted. */
function deadEnds(
  entries: RouteEntry[],
  keys: string[],
  winner: RouteEntry | undefined,
): { entry: RouteEntry; depth: number }[] {
  const tried = entries.flatMap((entry) => {
    const { segments } = entry
    let depth = 0
    while (
      depth < Math.min(segments.length, keys.length) &&
      matches({ kind: 'route', segments: [segments[depth]!] }, [keys[depth]!])
    )
      depth++
    const at = winner ? divergence(entry, winner) : 0
    const theirs = winner?.segments[at]
    const cameFirst = theirs === undefined ? winner?.kind !== 'route' : depth > at && rank(segments[at]!) > rank(theirs)
    return cameFirst && depth > at && !matches(entry, keys) ? { entry, depth } : []
  })
  const deepest = Math.max(...tried.map(({ depth }) => depth))
  const gap = ({ entry }: { entry: RouteEntry }): number => Math.abs(entry.segments.length - keys.length)
  return tried
    .filter(({ depth }) => winner?.kind === 'route' || depth === deepest)
    .sort((a, b) => b.depth - a.depth || gap(a) - gap(b))
    .slice(0, MAX_DEAD_ENDS)
}

function whyEnded({ segments }: RouteEntry, keys: string[], depth: number): string {
  const [wanted, key] = [segments[depth], keys[depth]]
  const start = `Dead end after ${pathOf(keys.slice(0, depth))}:`
  if (wanted === undefined) return `${start} its path ends there, and the request goes on.`
  return `${start} it needs ${describe(wanted)}, and the request ${key ? `has "${key}"` : key === '' ? 'has an empty segment' : 'ends'}.`
}

/** The index of the first segment at which two patterns differ, names aside. */
function divergence(a: Pattern, b: Pattern): number {
  const shape = ({ segments }: Pattern, index: number): string => shapeOf(segments.slice(index, index + 1))
  let at = 0
  while (at < a.segments.length && shape(a, at) === shape(b, at)) at++
  return at
}

/** A segment with a higher rank is tried earlier. */
function rank(segment: Segment): number {
  if (typeof segment === 'string') return Infinity
  if ('rest' in segment) return -1
  const { prefix = '', suffix = '' } = segment
  return prefix.length + suffix.length + prefix.length / (prefix.length + 1)
}

function describe(segment: Segment): string {
  if (segment === '') return 'a trailing slash'
  if (typeof segment === 'string') return `the literal "${segment}"`
  return `the ${'rest' in segment ? 'wildcard' : 'param'} ${pathOf([segment]).slice(1)}`
}
