import { parentOf } from '../manifest/names.ts'
import type { RouteTable } from '../runtime/table/table.ts'
import { literal, NOTICE } from './source.ts'
import { members, moduleType } from './type-source.ts'

/** Each middleware file, and the one that runs just before it. */
export function middlewareAbove(table: RouteTable): Map<string, string | undefined> {
  const above = new Map(table.middleware.map((file, index) => [file, table.middleware[index - 1]]))
  for (const [dir, { middleware }] of Object.entries(table.scopes)) {
    if (middleware) above.set(middleware, innermostMiddleware(table, parentOf(dir)))
  }
  return above
}

/** The last middleware to run before a file in this folder. */
export function innermostMiddleware(table: RouteTable, dir: string): string | undefined {
  if (dir.length < table.rootScope.length) return table.middleware.at(-1)
  const own = Object.hasOwn(table.scopes, dir) ? table.scopes[dir]!.middleware : undefined
  return own ?? innermostMiddleware(table, parentOf(dir))
}

/** `_app.d.ts`: the services, the config, and the locals below each middleware. */
export function appTypes(table: RouteTable): string {
  const above = middlewareAbove(table)
  const locals = (name: string, step: string): string =>
    members(
      [...above].map(([file, before]) => [
        file,
        `${step}<${before === undefined ? '{}' : `${name}[${literal(before)}]`}, ${moduleType(file)}>`,
      ]),
    )
  const services = table.services.map(({ name, file }) => [name, `ServiceIn<${moduleType(file)}>`] as const)

  return `${NOTICE}
import type {} from 'espalier'
import type { LocalsBelow, LocalsOnError, ServiceIn } from 'espalier/internal'

export type * from 'espalier/internal'

export interface Below ${locals('Below', 'LocalsBelow')}

export interface OnError ${locals('OnError', 'LocalsOnError')}

declare module 'espalier' {
  interface Services ${members(services, '  ')}
}

declare module 'espalier/internal' {
  interface AppModules ${members(table.configSchema ? [['configSchema', moduleType(table.configSchema)]] : [], '  ')}
}
`
}

/** `_imports.d.ts`. It has no import or export of its own, since only such a file can declare a pattern. */
export function importTypes(): string {
  return `${NOTICE}
declare module '*?path' {
  /** The absolute path of the file or folder, in dev and in the build. */
  const path: string
  export default path
}
`
}
