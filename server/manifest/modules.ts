import { filesIn, scopesOf, type RouteTable } from '../runtime/table/table.ts'

/** Every module that the server can load, each once. */
export function modulesOf(table: RouteTable): string[] {
  const files = [
    table.configSchema,
    table.configLoad,
    table.lifecycle,
    ...table.services.map((service) => service.file),
    ...table.middleware,
    ...Object.values(table.scopes).flatMap((scope) => Object.values(scope) as string[]),
    ...table.routes.flatMap((entry) => [entry.file, entry.page]),
  ]
  return [...new Set(files.filter((file) => file !== undefined))]
}

/** Every page, with the layouts around it, outermost first. */
export function pagesOf(table: RouteTable): Map<string, string[]> {
  const pages = new Map<string, string[]>()
  for (const { page, scopes } of table.routes) if (page) pages.set(page, filesIn(table, scopes, 'layout'))
  for (const [dir, { errorPage }] of Object.entries(table.scopes)) {
    if (errorPage) pages.set(errorPage, filesIn(table, scopesOf(table, dir), 'layout'))
  }
  return pages
}
