import { pathOf, type Part } from '../manifest/pattern.ts'
import { filesIn, type RouteEntry, type RouteTable } from '../runtime/table/table.ts'
import { NOTICE } from './source.ts'
import { members, moduleType, paramsType, partsOf } from './type-source.ts'

/** `_client.d.ts`: each path that the client can call, with its params and the modules that answer it. */
export function clientTypes(table: RouteTable): string {
  const paths = new Map<string, { params: string; fields: Set<string> }>()
  const add = (path: string, parts: Part[], { file, method, page, scopes }: RouteEntry): void => {
    if (!paths.has(path)) paths.set(path, { params: paramsType(parts), fields: new Set() })
    const { fields } = paths.get(path)!
    if (page) fields.add('page: true')
    if (file !== page) fields.add(`${method ?? 'file'}: ${moduleType(file)}`)
    const error = filesIn(table, scopes, 'error').at(-1)
    if (error) fields.add(`${method ?? 'file'}_error: ${moduleType(error)}`)
  }

  for (const entry of table.routes) {
    if (entry.kind !== 'route') continue
    add(
      entry.path,
      entry.segments.map((segment) => ({ segment })),
      entry,
    )
    if (!entry.file.includes('[[')) continue
    const parts = partsOf(table, entry.file)
    if (parts.length === entry.segments.length) add(parts.map(spell).join(''), parts, entry)
  }

  const rows = [...paths].map(
    ([path, { params, fields }]) => [path, `{ params: ${params}; ${[...fields].join('; ')} }`] as const,
  )
  return `${NOTICE}
import type {} from 'espalier/client'

declare module 'espalier/client' {
  interface Routes ${members(rows, '  ')}
}
`
}

/** A part as a file's name has it: an optional one in double brackets. */
function spell({ segment, optional }: Part): string {
  const text = pathOf([segment])
  return optional ? `/[${text.slice(1)}]` : text
}
