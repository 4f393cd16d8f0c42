import type { Answer, MaybeAnswer } from './answer.ts'
import type { Handler, Step } from './chain.ts'
import type { RequestEvent } from './event.ts'
import type { ErrorHandler } from './recover.ts'

/** The file that a request matched. */
export interface RouteInfo {
  /** The URL pattern, such as `/users/[id]`. For a fallback or a mount, its prefix. */
  readonly path: string
  /** Relative to the app, such as `routes/users/[id].ts`. */
  readonly file: string
}

export type PlanKind =
  | 'route'
  | 'fallback'
  | 'mount'
  | 'public'
  | 'redirect'
  | 'method-not-allowed'
  | 'not-found'
  | 'bad-request'

/** All that is the same for every request with one method to one target. It is worked out once. */
export interface Plan {
  kind: PlanKind
  route: RouteInfo | undefined
  /** The names for a match's values. */
  params: string[]
  /** The files of the chain, outermost first. */
  middleware: string[]
  bodyLimit: number
  /** The status of a plain value. */
  status: number
  /** The error handlers of the matched file, nearest first. */
  errors: ErrorHandler[]
  /** For a page: runs the handler that ends the chain, and shows its value. It never throws. */
  present: ((event: RequestEvent, handler: Handler) => MaybeAnswer) | undefined
  run: Step
  /** In an app with navigation: what is sent for the answer that all middleware has seen. */
  finish: ((answer: Answer) => Answer) | undefined
}
