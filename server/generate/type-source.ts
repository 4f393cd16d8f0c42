import { isGroup, parseFileName } from '../manifest/names.ts'
import { parsePart, type Part } from '../manifest/pattern.ts'
import { paramNames, type RouteTable } from '../runtime/table/table.ts'
import { literal, propertyName } from './source.ts'

/** The folder of type files, in `.espalier/`. */
export const TYPES = 'types'

/** The type of one of the app's modules, from a file `depth` folders below the type files' own. */
export function moduleType(file: string, depth = 0): string {
  return `typeof import(${literal(`${'../'.repeat(depth + 2)}${file}`)})`
}

/** The URL that a file's path spells, with its optional parts. A special file has that of its folder. */
export function partsOf(table: RouteTable, file: string): Part[] {
  const names = file.slice(table.rootScope.length + 1).split('/')
  const { stem } = parseFileName(names.pop()!)
  const own = stem === '_slash' ? [''] : stem === 'index' || stem.startsWith('_') ? [] : [stem]
  return [...names.filter((name) => !isGroup(name)), ...own].map(parsePart).filter((part) => 'segment' in part)
}

export function paramsType(parts: Part[]): string {
  const fields = parts.flatMap(({ segment, optional }) =>
    paramNames([segment]).map((name) => `${propertyName(name)}${optional ? '?' : ''}: string`),
  )
  return fields.length === 0 ? '{}' : `{ ${fields.join('; ')} }`
}

/** The body of an interface. TypeScript works out a member's type only when something reads it. */
export function members(rows: Iterable<readonly [name: string, type: string]>, indent = ''): string {
  let text = '{\n'
  for (const [name, type] of rows) text += `${indent}  ${propertyName(name)}: ${type}\n`
  return `${text}${indent}}`
}
