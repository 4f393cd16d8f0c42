import type { PageState, Settled } from './page-state.ts'

// What the router and the server say to each other. A tab may outlive many deploys, so the request, `Load` and
// `Redirect` must stay as they are. All else passes only between the two halves of one build.

/** The router lists it in `Accept`, with the document's token as its parameter `v`. An answer of this type is lines of JSON. */
export const WIRE_TYPE = 'text/vnd.espalier.page'

/** The `Server-Timing` metric that gives a document's policy, where that is not the one that its HTML names. */
export const POLICY_METRIC = 'espalier-policy'

/** That metric's value for a policy under which the router must not run. */
export const NO_ROUTER = 'off'

/**
 * Marks an answer that is no page, and whose handler has run. Its value is `sandbox` if it has a policy that the
 * document lacks and cannot take on, and else `plain`.
 */
export const BYTES_HEADER = 'espalier-bytes'

/** In dev, asks for the styles of an entry again, and brings them. */
export const STYLES_EVENT = 'espalier:styles'

/** What the router needs of any page that it shows, beside its state. */
export interface Placement {
  /** In the order of the cascade: URLs, or in dev Vite's ids. */
  styles: string[]
  /** One for each layout, which is mounted afresh when its key changes. */
  keys: string[]
}

/** What a document tells its router. */
export interface RouterStart extends Placement {
  /** The build, and then the fingerprints of the policy as it grew, with dots between them. */
  token: string
  base: string
}

export interface Load {
  load: true
}

export interface Redirect {
  location: string
  status: number
}

export interface WirePage extends Placement {
  state: PageState
  entry: string
  preloads: string[]
}

export type FirstLine = Load | Redirect | WirePage

/** Each line after a page: an index into its `deferred`, and how that value ended. */
export type LaterLine = [index: number, settled: Settled]
