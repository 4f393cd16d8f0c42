import type { ListedRoute, Listing } from '../inspect/routes.ts'
import { treeOf } from '../inspect/tree.ts'
import type { RouteTable } from '../runtime/table/table.ts'
import { columns, count, paint, printable, type Color } from './terminal.ts'

const COLORS: Record<string, Color> = { GET: 'green', POST: 'yellow', PUT: 'blue', PATCH: 'cyan', DELETE: 'red' }

export function routeTable({ routes, services }: Listing, table: RouteTable): string {
  // Global middleware is the same on every row, so it is named once.
  const folders = ({ middleware }: ListedRoute): string[] =>
    middleware.slice(table.middleware.length).map((file) => file.replace(/[^/]*$/, ''))
  const rows = routes.map((route) => [
    methodsText(route),
    pathText(route),
    printable(route.file),
    paint('dim', folders(route).join(' > ')),
  ])
  const head = ['METHODS', 'PATH', 'FILE', 'MIDDLEWARE IN'].map((title) => paint('bold', title))
  return `${rows.length > 0 ? `${columns([head, ...rows])}\n` : ''}${footer(routes, services, table)}`
}

export function routeTree({ routes, services }: Listing, table: RouteTable): string {
  const byFile = new Map<string, ListedRoute[]>()
  for (const route of routes) byFile.set(route.file, [...(byFile.get(route.file) ?? []), route])
  const entries = table.routes.filter(({ file }) => byFile.has(file))
  const stems: string[] = []

  const rows = treeOf(table, entries).map(({ file, name, depth, role, isLast }) => {
    const stem = paint('dim', stems.slice(0, depth).join('') + (isLast ? '└─ ' : '├─ '))
    stems[depth] = isLast ? '   ' : '│  '
    const served = byFile.get(file)
    if (served) return [stem + printable(name), methodsText(served[0]!), served.map(pathText).join(', ')]
    if (role === 'folder') return [stem + paint('bold', `${name}/`)]
    return [
      stem + paint('magenta', name),
      paint('dim', role === 'route' ? 'page' : role.replace(/[A-Z]/, ' $&').toLowerCase()),
    ]
  })
  return `${columns([[paint('bold', `${table.rootScope}/`)], ...rows])}\n${footer(routes, services, table)}`
}

function methodsText({ kind, methods }: ListedRoute): string {
  if (kind !== 'route') return paint('magenta', kind)
  return methods.map((method) => paint(COLORS[method] ?? 'magenta', method)).join(' ') || paint('red', '?')
}

function pathText({ path }: ListedRoute): string {
  return printable(path).replace(/\[[^\]]*\]/g, (param) => paint('cyan', param))
}

function footer(routes: ListedRoute[], services: Listing['services'], { middleware }: RouteTable): string {
  const named = services.map(({ name, needs }) => (needs.length > 0 ? `${name} (needs ${needs.join(', ')})` : name))
  const lines = [
    count(routes.length, 'route'),
    ...(middleware.length > 0 ? [`Around every request: ${middleware.join(' > ')}`] : []),
    ...(named.length > 0 ? [`Services: ${named.join(', ')}`] : []),
  ]
  return lines.map((line) => `${paint('dim', line)}\n`).join('')
}
