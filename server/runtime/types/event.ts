import type { H3Event } from 'h3'
import type { Logger } from 'pino'
import type { AppError } from '../errors/app-error.ts'
import type { RouteInfo } from '../request/plan.ts'
import type { Config, Services } from './app.ts'
import type { Empty } from './objects.ts'

/** The params of a file that is not known. */
export type RawParams = Record<string, string | undefined>

/** A query that no schema has read. A repeated key is an array. */
type RawQuery = Record<string, string | string[] | undefined>

type Fields<T> = T extends Record<string, unknown> ? T : T & Record<string, unknown>

/** Any request's event, validated or not: the type for a helper's parameter. `Locals` is what the helper needs. */
export interface AppEvent<Locals = Empty> extends H3Event {
  /** The decoded path params, with those of parent folders. */
  readonly params: Record<string, unknown>
  readonly query: Record<string, unknown>
  /** The validated body. */
  readonly body: unknown
  /** The result of each schema in the route's spec. */
  readonly valid: Empty
  /** What middleware has added. */
  readonly locals: Locals
  readonly services: Services
  readonly config: Config
  log: Logger
  /** Undefined where no file matched. */
  readonly route: RouteInfo | undefined
  /** Set once something has thrown. */
  readonly error: AppError | undefined
  /** Aborts when the client leaves or the request times out. */
  readonly signal: AbortSignal
}

/** The event before validation, as a middleware gets it. */
export interface MiddlewareEvent<Locals = Empty, Params = RawParams> extends AppEvent<Locals> {
  readonly params: Fields<Params>
  readonly query: RawQuery
}

type Field<Valid, Name, Otherwise> = Name extends keyof Valid ? Valid[Name] : Otherwise

/** The event of a route's handler. `Valid` holds the results of its schemas, and `RawBody` is a body that has none. */
export interface RouteEvent<
  Locals = Empty,
  Params = RawParams,
  Valid = Empty,
  RawBody = undefined,
> extends AppEvent<Locals> {
  readonly params: Fields<Params>
  readonly query: Fields<Field<Valid, 'query', RawQuery>>
  readonly body: Field<Valid, 'body', RawBody>
  readonly valid: Valid & {}
  readonly route: RouteInfo
}

/** The default export of an `_error` file. `undefined` passes the error to the next one above. */
export type ErrorHandler<Locals = Empty, Params = RawParams> = (
  error: AppError,
  event: ErrorEvent<Locals, Params>,
) => unknown

/** Validation may have replaced `query` by the time that something throws. */
export interface ErrorEvent<Locals, Params> extends AppEvent<Locals> {
  readonly params: Fields<Params>
}
