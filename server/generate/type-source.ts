import { paramNames, type Segment } from '../runtime/routing/table.ts'
import { literal, propertyName } from './source.ts'

/** The folder of type files, in `.espalier/`. */
export const TYPES = 'types'

/** A URL param, as a type needs it. */
export interface Param {
  name: string
  optional?: boolean
}

/** The type of one of the app's modules, from a file `depth` folders below the type files' own. */
export function moduleType(file: string, depth = 0): string {
  return `typeof import(${literal(`${'../'.repeat(depth + 2)}${file}`)})`
}

export function paramsIn(segment: Segment, optional?: boolean): Param[] {
  return paramNames([segment]).map((name) => ({ name, optional }))
}

export function paramsType(params: Param[]): string {
  const fields = params.map(({ name, optional }) => `${propertyName(name)}${optional ? '?' : ''}: string`)
  return fields.length === 0 ? '{}' : `{ ${fields.join('; ')} }`
}

/** The body of an interface. TypeScript works out a member's type only when something reads it. */
export function members(rows: Iterable<readonly [name: string, type: string]>, indent = ''): string {
  let text = '{\n'
  for (const [name, type] of rows) text += `${indent}  ${propertyName(name)}: ${type}\n`
  return `${text}${indent}}`
}

/** A file's folder, or nothing for a name at the top. */
export function parentOf(file: string): string {
  return file.slice(0, Math.max(file.lastIndexOf('/'), 0))
}
