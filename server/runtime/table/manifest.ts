import { chainOf, paramNames, type RouteEntry, type RouteTable, type ServiceEntry } from './table.ts'

/** What an app's file names say. Methods and needs are in the modules: `espalier routes --json` adds them. */
export interface AppManifest {
  version: 1
  routes: {
    kind: RouteEntry['kind']
    path: string
    file: string
    /** The page that is rendered at this URL, if there is one. */
    page?: string
    params: string[]
    /** Files, outermost first, global ones included. */
    middleware: string[]
  }[]
  services: ServiceEntry[]
}

export function describeTable(table: RouteTable): AppManifest {
  return {
    version: 1,
    routes: table.routes.map(({ kind, path, file, page, segments, scopes }) => ({
      kind,
      path,
      file,
      ...(page && { page }),
      params: paramNames(segments),
      middleware: chainOf(table, scopes),
    })),
    services: table.services.map((service) => ({ ...service })),
  }
}
