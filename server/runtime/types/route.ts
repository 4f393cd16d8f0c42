import type { Reply } from '../request/reply.ts'
import type { Input, Output, Schema } from '../schema/types.ts'
import type { Bytes, Opaque } from './answers.ts'
import type { Deferrable } from './deferred.ts'
import type { AppEvent, MiddlewareEvent, RawParams, RouteEvent } from './event.ts'
import type { AddedBy, Next } from './middleware.ts'
import type { Mistake } from './mistakes.ts'
import type { Assign, Empty, Flat, Known, MaybePromise } from './objects.ts'
import type { FailureStatus, ToStatus } from './status.ts'

/** Reads a content type of the app's own. What `parse` returns goes to the `body` schema. */
export interface BodyParser {
  /** A media type, which may end in `/*`. */
  type: string
  parse: (bytes: Uint8Array<ArrayBuffer>) => unknown
}

/** A method's parameters are compared both ways, so this admits a middleware whose needs an earlier one meets. */
interface Usable<Locals, Params> {
  run(event: MiddlewareEvent<Locals, Params>, next: Next): unknown
}

type UseItem<Locals, Params> = Usable<Locals, Params>['run'] | CallableFunction

/** The first argument of `route()`. */
export interface RouteSpec<Locals = Empty, Params = RawParams> {
  params?: Schema
  query?: Schema
  headers?: Schema
  cookies?: Schema
  body?: Schema
  /** How the body may be sent. The first that fits the content type reads it. Default: `['json']`. */
  accepts?: readonly ('json' | 'form' | 'text' | 'bytes' | BodyParser)[]
  /** In bytes. Default: `server.body_limit`. */
  bodyLimit?: number
  /** Middleware for this handler alone, outermost first. It runs before validation. */
  use?: UseItem<Locals, Params> | readonly UseItem<Locals, Params>[] | readonly []
  /** A schema for each status. A body is parsed by it on the way out, so undeclared fields never leave. */
  responses?: Record<number, Schema>
  /** For the OpenAPI document. */
  summary?: string
  /** For the OpenAPI document. */
  description?: string
  /** For the OpenAPI document. */
  tags?: readonly string[]
  /** For the OpenAPI document. By default it is made from the method and the path. */
  operationId?: string
  /** For the OpenAPI document. */
  deprecated?: boolean
  /** Leaves the handler out of the OpenAPI document. It still answers. */
  hidden?: boolean
}

type Source = 'params' | 'query' | 'headers' | 'cookies' | 'body'

type Valid<Spec> = Flat<{ -readonly [K in keyof Spec as K & Source]: Output<Spec[K]> }>

interface Formats {
  json: unknown
  form: Record<string, string | File | (string | File)[] | undefined>
  text: string
  bytes: Uint8Array<ArrayBuffer>
}

type Read<Format> = Format extends { parse: (...args: never) => infer Parsed }
  ? Known<Awaited<Parsed>>
  : Formats[Format & keyof Formats]

type RawBody<Spec> = Spec extends { accepts: readonly (infer Format)[] } ? Read<Format> | undefined : undefined

export type ParamsAfter<Spec, Params> = Spec extends { params: infer Given }
  ? string extends keyof Params
    ? Flat<Output<Given> & Record<string, unknown>>
    : Assign<Params, Output<Given>>
  : Params

type LocalsAfter<Spec, Locals> = Spec extends { use: infer Use } ? Assign<Locals, AddedBy<Use>> : Locals

type HandlerFor<Spec, Locals, Params, Result> = (
  event: RouteEvent<LocalsAfter<Spec, Locals>, ParamsAfter<Spec, Params>, Valid<Spec>, RawBody<Spec>>,
) => Result

/** The members of `use` that need something which the middleware before them does not give. */
type Unmet<Use, Locals, Params> = Use extends readonly [infer First, ...infer Rest]
  ? Unmet<First, Locals, Params> | Unmet<Rest, Assign<Locals, AddedBy<First>>, Params>
  : Use extends readonly (infer Item)[]
    ? Unmet<Item, Assign<Locals, AddedBy<Use>>, Params>
    : Use extends (event: infer Event, ...rest: never) => unknown
      ? MiddlewareEvent<Locals, Params> extends Event
        ? never
        : Use
      : never

/** Rules that an inferred type's constraint cannot state. A field that breaks one must equal the message. */
type Rules<Spec, Locals, Params> = {
  [K in keyof Spec]: K extends 'use'
    ? [Unmet<Spec[K], Locals, Params>] extends [never]
      ? unknown
      : 'A middleware here needs locals or params that nothing before it gives'
    : K extends keyof RouteSpec
      ? unknown
      : // Two literals would intersect to `never`, which the compiler would report in place of the message.
        { error: 'route() has no such option' }
}

type Declared<Responses, Usual> = {
  [Status in keyof Responses]:
    | Reply<ToStatus<Status>, Deferrable<Input<Responses[Status]>>>
    | (ToStatus<Status> extends Usual ? Deferrable<Input<Responses[Status]>> : never)
    | (ToStatus<Status> extends 204 ? void | Reply<204, undefined> : never)
}[keyof Responses]

type Undeclared<Responses> = Omit<Reply<Exclude<FailureStatus, ToStatus<keyof Responses>>>, 'body'>

/** No value has this type. `reply()` takes its hint for the body from it, so that a literal for an enum is not widened. */
type Hint<Responses> = Reply<never, Input<Responses[keyof Responses]>>

type Allowed<Spec, Usual> = Spec extends { responses: infer Responses }
  ? MaybePromise<Declared<Responses, Usual> | Undeclared<Responses> | Hint<Responses> | Opaque | Bytes>
  : unknown

/** `Wanted`, written so that `Handler` is still inferred from the argument. */
type Checked<Handler, Wanted> = [Handler] extends [never] ? Handler : NoInfer<Wanted>

declare const ROUTE: unique symbol

/** What `route()` returns. Pages and the client read its spec and its result. */
export interface RouteHandler<Spec = unknown, Result = unknown, Locals = Empty> {
  (event: AppEvent<Locals>): unknown
  readonly [ROUTE]: { spec: Spec; result: Result }
}

export type SpecOf<Handler> = Handler extends { readonly [ROUTE]: { spec: infer Spec } } ? Spec : unknown

export type ResultOf<Handler> = Handler extends { readonly [ROUTE]: { result: infer Result } }
  ? Awaited<Result>
  : Handler extends (...args: never) => infer Result
    ? Awaited<Result>
    : unknown

/** `route`, for a file with these locals and params. `Usual` is the status of a plain value. */
export interface FileRoute<Locals, Params, Usual = 200> {
  /** Makes a handler that takes no validated input. */
  <Result>(handler: (event: RouteEvent<Locals, Params>) => Result): RouteHandler<Empty, Result, Locals>
  /** Makes a handler that runs only once `use` has let the request through and its input has passed the schemas. */
  <
    const Spec extends RouteSpec<Locals, Params>,
    // Inferring the whole function, not just its result, lets `responses` keep a literal in the result from widening.
    Handler extends HandlerFor<Spec, Locals, Params, Allowed<Spec, Usual>>,
  >(
    spec: Spec & NoInfer<Rules<Spec, Locals, Params>>,
    handler: Handler,
  ): RouteHandler<Spec, ResultOf<Handler>, Locals>
  /** Takes only what the form above does. The compiler reports the last form, so this one puts a mistake into words. */
  <const Spec extends RouteSpec<Locals, Params>, Handler extends HandlerFor<Spec, Locals, Params, unknown>>(
    spec: Spec & NoInfer<Rules<Spec, Locals, Params>>,
    handler: Checked<
      Handler,
      Mistake<Spec, ResultOf<Handler>, Usual, HandlerFor<Spec, Locals, Params, Allowed<Spec, Usual>>>
    >,
  ): RouteHandler<Spec, ResultOf<Handler>, Locals>
}
