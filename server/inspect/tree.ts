import { compareNatural } from '../manifest/names.ts'
import type { RouteTable, Scope } from '../runtime/table/table.ts'

/** A folder or a file under the routes folder. */
export interface TreeRow {
  /** Relative to the app. */
  file: string
  name: string
  /** 0 for what lies directly in the routes folder. */
  depth: number
  role: 'folder' | 'route' | keyof Scope
  /** Whether nothing follows it in its folder. */
  isLast: boolean
}

interface Node {
  role: TreeRow['role']
  children: Map<string, Node>
}

/** The folder tree that holds these routes, from top to bottom: in each folder its special files, routes, then folders. */
export function treeOf({ rootScope, scopes }: RouteTable, routes: RouteTable['routes']): TreeRow[] {
  const root: Node = { role: 'folder', children: new Map() }
  const add = (file: string, role: Node['role']): void => {
    let node = root
    for (const name of file.slice(rootScope.length + 1).split('/')) {
      if (!node.children.has(name)) node.children.set(name, { role: 'folder', children: new Map() })
      node = node.children.get(name)!
    }
    node.role = role
  }
  for (const { file, page } of routes) for (const one of page ? [file, page] : [file]) add(one, 'route')
  for (const dir of new Set(routes.flatMap((route) => route.scopes)))
    for (const [role, file] of Object.entries(scopes[dir]!)) add(file as string, role as keyof Scope)
  return rowsOf(root, rootScope, 0)
}

function rowsOf({ children }: Node, dir: string, depth: number): TreeRow[] {
  const rank = ([name, { role }]: [string, Node]): number =>
    role === 'folder' ? 4 : role === 'middleware' ? 0 : role !== 'route' ? 1 : name.startsWith('index.') ? 2 : 3
  return [...children]
    .sort((a, b) => rank(a) - rank(b) || compareNatural(a[0], b[0]))
    .flatMap(([name, node], index) => {
      const file = `${dir}/${name}`
      const row = { file, name, depth, role: node.role, isLast: index === children.size - 1 }
      return [row, ...rowsOf(node, file, depth + 1)]
    })
}
