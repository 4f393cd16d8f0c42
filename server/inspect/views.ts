import type { Problem } from '../manifest/problem.ts'
import type { ServiceState } from '../runtime/services/services.ts'
import type { RouteEntry } from '../runtime/table/table.ts'
import type { Explanation } from './explain.ts'
import type { LayoutFiles } from './routes.ts'
import type { TreeRow } from './tree.ts'

// What the dev server tells the inspector's page.

/** By the name of each question, its answer. */
export interface Answers {
  /** Newest first. */
  requests: RequestView[]
  overview: Overview
  /** By file. Null for one that does not load. */
  methods: Record<string, string[] | null>
  route: RouteView | null
  /** Null while the app cannot answer requests. */
  explain: Explanation | null
}

/** It has no query, header or body. `status` and `ms` are missing while it runs. */
export interface RequestView {
  id: number
  /** When it came, in milliseconds since 1970. */
  time: number
  method: string
  path: string
  status?: number
  ms?: number
  steps: StepView[]
  /** Why it has no steps. */
  note?: string
}

/** One file that a request went through. */
export interface StepView {
  role: string
  file?: string
  /** The page that the file is the data of. */
  page?: string
  /** What took the place of a file. */
  note?: string
  /** Its own time, without that of the steps further in. */
  ms?: number
  /** Set where the answer was decided here, other than by a handler's success. */
  ending?: { how: 'refused' | 'threw' | 'answered'; status: number; code?: string; at?: string }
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
  layouts: LayoutFiles[]
  handlers: HandlerView[]
  problems: string[]
}

export interface HandlerView {
  method: string
  summary?: string
  description?: string
  /** `deprecated` and `hidden`, where they are set. */
  flags: string[]
  tags: string[]
  /** How many middleware its `use` has. */
  uses: number
  schemas: { title: string; note?: string; text: string }[]
  /** A JSON body to start from. */
  sample?: string
}
