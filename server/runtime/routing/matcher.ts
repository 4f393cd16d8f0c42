import type { RouteEntry, Segment } from '../table/table.ts'
import type { SplitPath } from './path.ts'

/** The files at one URL shape or prefix: one, or several with different methods. */
export interface Resource {
  kind: RouteEntry['kind']
  entries: RouteEntry[]
}

export interface Found<T extends Resource = Resource> {
  resource: T
  /** The params' values, in order. Their names belong to each entry. */
  values: string[]
}

class Node<T> {
  literals: Map<string, Node<T>> | undefined = undefined
  /** Params, in the order to try them. The plain one has no text, so it is last. */
  params: { prefix: string; suffix: string; node: Node<T> }[] = []
  wildcard: Node<T> | undefined = undefined
  route: T | undefined = undefined
  /** This prefix's mount or fallback. */
  owner: T | undefined = undefined
}

/** Finds the files for a path. A search visits each node at most once, and no deeper than the path or the tree. */
export class Matcher<T extends Resource = Resource> {
  readonly #root = new Node<T>()
  readonly #exact = new Map<string, T>()

  /** `create` makes the object that stands for a resource, so that a caller can keep its own data there. */
  constructor(entries: RouteEntry[], create: (resource: Resource) => T) {
    for (const entry of entries) {
      const node = entry.segments.reduce(childOf, this.#root)
      const place = entry.kind === 'route' ? 'route' : 'owner'
      const resource = (node[place] ??= create({ kind: entry.kind, entries: [] }))
      resource.entries.push(entry)
      if (place === 'route' && /^[ -~]*$/.test(entry.path) && !/[%[\\]/.test(entry.path))
        this.#exact.set(entry.path, resource)
    }
  }

  /** The shortcut for a literal route whose path needs no decoding. A literal always wins, so a hit is final. */
  exact(path: string): T | undefined {
    return this.#exact.get(path)
  }

  match(path: SplitPath): Found<T> | undefined {
    const values: string[] = []
    const resource = search(this.#root, path, 0, values)
    return resource && { resource, values }
  }
}

function childOf<T>(node: Node<T>, segment: Segment): Node<T> {
  if (typeof segment === 'string') {
    const literals = (node.literals ??= new Map<string, Node<T>>())
    if (!literals.has(segment)) literals.set(segment, new Node())
    return literals.get(segment)!
  }
  if ('rest' in segment) return (node.wildcard ??= new Node())

  const { prefix = '', suffix = '' } = segment
  let edge = node.params.find((other) => other.prefix === prefix && other.suffix === suffix)
  if (!edge) {
    node.params.push((edge = { prefix, suffix, node: new Node() }))
    node.params.sort(
      (a, b) =>
        b.prefix.length + b.suffix.length - a.prefix.length - a.suffix.length || b.prefix.length - a.prefix.length,
    )
  }
  return edge.node
}

function search<T>(node: Node<T>, path: SplitPath, index: number, values: string[]): T | undefined {
  const { segments, keys } = path
  if (index === keys.length) return node.route ?? node.owner
  const key = keys[index]!

  const literal = node.literals?.get(key)
  let found = literal && search(literal, path, index + 1, values)
  if (found) return found

  for (const { prefix, suffix, node: child } of node.params) {
    const value = prefix === '' && suffix === '' ? segments[index]! : between(prefix, suffix, segments[index]!, key)
    if (value === '') continue
    values.push(value)
    found = search(child, path, index + 1, values)
    if (found) return found
    values.pop()
  }

  if (node.wildcard && (key !== '' || index + 1 < keys.length)) {
    values.push(segments.slice(index).join('/'))
    return node.wildcard.route
  }
  return node.owner
}

/** The value of a param with text around it, or '' for no match. It stays as sent wherever the text allows. */
function between(prefix: string, suffix: string, segment: string, key: string): string {
  if (key.length <= prefix.length + suffix.length || !key.startsWith(prefix) || !key.endsWith(suffix)) return ''
  const text = segment.startsWith(prefix) && segment.endsWith(suffix) ? segment : key
  return text.slice(prefix.length, text.length - suffix.length)
}
