import type { Shape } from '../schema/shape.ts'
import { isTree, merge, valueAt, type Tree } from './tree.ts'

/**
 * What the app's schema is given: the merged values without the built-in keys that it does not declare,
 * and with its sections present, so that their fields get defaults and a missing one is named.
 */
export function appInput(values: Tree, shape: Shape, builtIn: object): unknown {
  return withSections(declared(values, shape, builtIn), shape, 0)
}

function declared(values: Tree, shape: Shape, builtIn: object): Tree {
  const own = { ...values }
  for (const [key, fallback] of Object.entries(builtIn)) {
    const child = shape.keys.includes(key) ? shape.child(key) : undefined
    const value = valueAt(values, key)
    delete own[key]
    if (isTree(fallback)) {
      // A built-in section of the wrong type is reported by the built-in rules.
      const section = child && declared(isTree(value) ? value : {}, child, fallback)
      if (section && Object.keys(section).length > 0) own[key] = section
    } else if (child) {
      const isLeftToApp = key !== 'environment' && child.has('default', 'prefault')
      if (value !== undefined || !isLeftToApp) own[key] = value ?? fallback
    }
  }
  return own
}

function withSections(value: unknown, shape: Shape, depth: number): unknown {
  if (Array.isArray(value)) return value.map((item, index) => withSections(item, shape.item(index), depth))
  // Which fields a union has depends on the option that fits.
  if (!shape.isSection || shape.has('union') || depth > 16) return value
  const preset = shape.defaultValue
  if (value === undefined) {
    const isEmptyDefault = isTree(preset) && Object.keys(preset).length === 0 && !shape.has('pipe')
    if (!isEmptyDefault && shape.has('optional', 'default', 'prefault', 'catch')) return undefined
  } else if (!isTree(value)) return value

  // A section's own default is the lowest layer, where it is in the form that the schema reads.
  const isInput = (key: string): boolean =>
    shape.has('prefault') || !(shape.has('pipe') || shape.child(key)?.has('pipe'))
  const under = Object.entries(isTree(preset) ? preset : {}).filter(([key]) => isInput(key))
  const section = merge(Object.fromEntries(under), value ?? {}) as Tree
  for (const key of new Set([...shape.keys, ...Object.keys(section)])) {
    const child = shape.child(key)
    const filled = child && withSections(valueAt(section, key), child, depth + 1)
    if (filled !== undefined) section[key] = filled
  }
  return section
}
