import type { Shape } from '../schema/shape.ts'
import { closest } from './closest.ts'
import type { Variables } from './environment.ts'
import type { Layers } from './layers.ts'
import { keyName, type Findings } from './problems.ts'
import { isTree, Unquoted, valueAt } from './tree.ts'

/** These say where the config is, and are no keys in it. */
const RESERVED = ['APP_ENVIRONMENT', 'APP_CONFIG_DIR']

interface Match {
  path: string[]
  /** How many of its keys are new entries of a record. */
  invented: number
}

/** Adds `PORT` and `HOST`, then `APP_*`. `suffix` follows a variable's name in messages. */
export function addVariables(layers: Layers, variables: Variables, suffix: string, findings: Findings): void {
  for (const name of ['PORT', 'HOST']) {
    const text = variables.get(name)?.trim()
    if (text) layers.add(name + suffix, { server: { [name.toLowerCase()]: text } })
  }

  const found: { origin: string; path: string[]; text: string }[] = []
  for (const name of [...variables.keys()].sort()) {
    if (!name.startsWith('APP_') || RESERVED.includes(name)) continue
    const origin = name + suffix
    const [path, ...rivals] = pathsFor(name, layers)
    if (!path) {
      const meant = closest(name, [...RESERVED, ...layers.shape.paths().map((known) => variableFor(known))])
      findings.warnings.push(`${origin} matches no config key and is ignored.${meant ? ` Did you mean ${meant}?` : ''}`)
    } else if (rivals.length > 0) {
      const choices = [path, ...rivals].map((choice) => `${variableFor(choice, '__')} for ${keyName(choice)}`)
      findings.problems.push(`${origin} is ambiguous. Write ${choices.join(', or ')}.`)
    } else {
      const twin = found.findLast((other) => other.path.join('\0') === path.join('\0'))
      if (twin) findings.warnings.push(`${twin.origin} and ${origin} both set ${keyName(path)}. The second wins.`)
      found.push({ origin, path, text: variables.get(name) ?? '' })
    }
  }

  // A variable for one key wins over one for its whole section.
  for (const { origin, path, text } of found.sort((a, b) => a.path.length - b.path.length))
    layers.add(
      origin,
      path.reduceRight<unknown>((inner, key) => ({ [key]: inner }), new Unquoted(text)),
    )
}

/** The variable that sets a key. With `__` between the levels, the name is never ambiguous. */
export function variableFor(path: string[], separator = '_'): string {
  return `APP${path.length === 1 ? separator : '_'}${path.map(spell).join(separator)}`
}

function spell(key: string): string {
  return key
    .replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, '_')
    .replace(/[^\p{L}\p{N}]/gu, '_')
    .toUpperCase()
}

function pathsFor(name: string, layers: Layers): string[][] {
  const rest = name.replace(/^APP__?/, '').toUpperCase()
  const all = matches(rest, layers.shape, layers.values, 0)
  const fewest = Math.min(...all.map(({ invented }) => invented))
  const best = all.filter(({ invented }) => invented === fewest).map(({ path }) => path)
  const exact = name.includes('__') ? best.filter((path) => path.length === rest.split('__').length) : []
  return exact.length > 0 ? exact : best
}

/** Every key below `shape` that `rest` could spell. */
function matches(rest: string, shape: Shape, current: unknown, depth: number): Match[] {
  const known = new Set([...shape.keys, ...Object.keys(isTree(current) ? current : {})])
  const ends = [...rest.matchAll(/__?|$/g)].filter(({ index }) => index > 0)
  return ends.flatMap(({ index, 0: separator }) => {
    const head = rest.slice(0, index)
    const keys = [...known].filter((key) => spell(key) === head || key.toUpperCase() === head)
    const isNew = keys.length === 0 && shape.takesNewKeys && !head.includes('__') && depth < 4
    return (isNew ? [head.toLowerCase()] : keys).flatMap((key) => {
      const child = shape.child(key)
      if (!child) return []
      const below = separator
        ? matches(rest.slice(index + separator.length), child, valueAt(current, key), depth + Number(isNew))
        : // A new entry that is a section is the last resort: the name more likely ends in one of its fields.
          [{ path: [], invented: isNew && child.isSection ? 0.5 : 0 }]
      return below.map(({ path, invented }) => ({ path: [key, ...path], invented: invented + Number(isNew) }))
    })
  })
}
