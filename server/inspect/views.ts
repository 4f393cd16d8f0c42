import type { Problem } from '../manifest/problem.ts'
import type { ServiceState } from '../runtime/services/services.ts'
import type { RouteEntry } from '../runtime/table/table.ts'
import type { Explanation } from './explain.ts'
import type { TreeRow } from './tree.ts'

// What the dev server tells the inspector's page.

/** By the name of each question, its answer. */
export interface Answers {
  overview: Overview
  /** By file. Null for one that does not load. */
  methods: Record<string, string[] | null>
  route: RouteView | null
  /** Null while the app cannot answer requests. */
  explain: Explanation | null
}

/** All that is known without loading a route. */
export interface Overview {
  name: string
  rows: TreeRow[]
  routes: RouteSummary[]
  services: ServiceView[]
  problems: Problem[]
  /** Why no request is served, where the tree is not the reason. */
  failure?: string
}

export interface RouteSummary extends Pick<RouteEntry, 'kind' | 'path' | 'file' | 'page'> {
  /** A path to try. */
  sample: string
}

export interface ServiceView extends Pick<ServiceState, 'name' | 'state'> {
  file?: string
  needs: string[]
  problem?: string
}

export interface RouteView {
  middleware: string[]
  /** Nearest first. */
  errorHandlers: string[]
  layouts: string[]
  handlers: HandlerView[]
  problems: string[]
}

export interface HandlerView {
  method: string
  summary?: string
  tags: string[]
  /** How many middleware its `use` has. */
  uses: number
  schemas: { title: string; note?: string; text: string }[]
  /** A JSON body to start from. */
  sample?: string
}
