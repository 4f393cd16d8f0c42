import { loadLayoutData, loadMiddleware, loadRoute, type RouteModule } from '../runtime/handlers/load.ts'
import { loadServiceGraph, type ServiceNode } from '../runtime/services/service-graph.ts'
import { describeTable, type AppManifest } from '../runtime/table/manifest.ts'
import type { AppSource } from '../runtime/table/source.ts'
import { chainOf, METHODS, type Method, type RouteEntry, type RouteTable } from '../runtime/table/table.ts'

export type ListedRoute = Omit<AppManifest['routes'][number], 'page'> & { methods: string[] }

/** What `espalier routes --json` prints. */
export interface Listing {
  version: 1
  routes: ListedRoute[]
  services: { name: string; file: string; needs: string[] }[]
}

/** The manifest, with what only the modules know. A file that does not load is listed with what its name says. */
export async function listApp({ table, load }: AppSource): Promise<{ listing: Listing; errors: unknown[] }> {
  const nodes = await loadServiceGraph(table.services, load)
  const errors: unknown[] = nodes.flatMap(({ error }) => error ?? [])
  const note = (error: unknown): undefined => void errors.push(error)
  const services = nodes.flatMap((node) =>
    node.file ? { name: node.name, file: node.file, needs: needsOf(node) } : [],
  )

  for (const file of chainOf(table, Object.keys(table.scopes))) await loadMiddleware(load, file).catch(note)
  for (const { layoutData } of Object.values(table.scopes))
    if (layoutData) await loadLayoutData(load, layoutData).catch(note)

  const routes: ListedRoute[] = []
  for (const [index, { kind, path, file, params, middleware }] of describeTable(table).routes.entries()) {
    const entry = table.routes[index]!
    const module = await loadRoute(load, entry).catch(note)
    routes.push({ kind, path, file, methods: methodsOf(entry, module), params, middleware })
  }
  return { listing: { version: 1, routes, services }, errors }
}

/** Those that a file exports, with `*` for a default. A page counts as GET. */
export function methodsOf({ kind, method, page }: RouteEntry, module: RouteModule | undefined): (Method | '*')[] {
  if (kind !== 'route') return ['*']
  if (method) return [method]
  return [...METHODS, '*' as const].filter((name) => module?.handlers[name] ?? (name === 'GET' && page !== undefined))
}

export interface LayoutFiles {
  file: string
  data?: string
}

/** The layouts around a route's page, outermost first. */
export function layoutsOf({ scopes }: RouteTable, entry: RouteEntry): LayoutFiles[] {
  return (entry.page ? entry.scopes : []).flatMap((dir) => {
    const { layout, layoutData } = scopes[dir]!
    return layout ? { file: layout, data: layoutData } : []
  })
}

export function needsOf({ needs }: ServiceNode): string[] {
  return [...new Set([...needs.values()].map(({ name }) => name))]
}
