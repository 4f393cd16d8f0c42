import type { Schema } from '../schema/types.ts'
import type { MiddlewareEvent, RawParams } from './event.ts'
import type { AllOf, Assign, Empty, Exported, Known, MaybePromise, OneOf } from './objects.ts'
import type { SecurityScheme } from './security.ts'

declare const ADDED: unique symbol

// TypeScript drops a subtype from an inferred union, which would lose the record. So this is no subtype of `Response`
// (`clone` is read-only here), nor of another `NextResponse` (`Added` is invariant).
/** The response from further in. Its type records what `next` was given. */
export interface NextResponse<Added> extends Response {
  readonly clone: () => Response
  readonly [ADDED]: (added: Added) => Added
}

/** Runs the rest of the request. Return its result, so that the files below see what was added to `locals`. */
export interface Next {
  (): MaybePromise<NextResponse<Empty>>
  <Added extends object | undefined>(added: Added): MaybePromise<NextResponse<Added>>
  /** Like `next`, but rejects with an error from further in, so that a transaction rolls back. */
  orThrow(): Promise<NextResponse<Empty>>
  orThrow<Added extends object | undefined>(added: Added): Promise<NextResponse<Added>>
}

/** An array's type drops subtypes too. `in out` keeps this from being one of another middleware, and `unused` of a plain function. */
export interface AddingMiddleware<in out Added, Needs, Params> {
  (event: MiddlewareEvent<Needs, Params>, next: Next, unused?: never): MaybePromise<NextResponse<Added> | Response>
}

/** What `middleware()` returns. It adds `Added` to `locals`, and needs `Needs` to be there. */
export type Middleware<Added = unknown, Needs = Empty, Params = RawParams> = unknown extends Added
  ? (event: MiddlewareEvent<Needs, Params>, next: Next) => unknown
  : AddingMiddleware<Added, Needs, Params>

/** A branch that answers early is left out: nothing below runs after it. */
type Branches<Result> = unknown extends Result
  ? Empty
  : Result extends { readonly [ADDED]: (added: never) => infer Added }
    ? Given<Known<Added>>
    : Result extends void
      ? Empty
      : never

/** An index signature would swallow the names from above. */
type Given<Added> = Added extends object ? { [K in keyof Added as string extends K ? never : K]: Added[K] } : Empty

type AddedByResult<Result> = OneOf<Branches<Awaited<Known<Result>>>>

type AddedByEach<Item> = Item extends readonly unknown[]
  ? AddedByList<Item>
  : Item extends (...args: never) => infer Result
    ? AddedByResult<Result>
    : Empty

/** An array literal's type has lost its order, so a key that two members add has either type. */
type AddedByList<List extends readonly unknown[]> = List extends readonly [infer First, ...infer Rest]
  ? Assign<AddedBy<First>, AddedByList<Rest>>
  : AllOf<AddedByEach<Known<List[number]>>>

/** What a middleware or a list of them adds. */
export type AddedBy<Item> = [unknown] extends [Item] ? Empty : OneOf<AddedByEach<Item>>

/** The locals below a middleware file. */
export type LocalsBelow<Above, Module> = Assign<Above, AddedBy<Exported<Module, 'default'>>>

/** The locals in an `_error` file, where the middleware may not have run. */
export type LocalsOnError<Above, Module> = Assign<Above, Partial<AddedBy<Exported<Module, 'default'>>>>

/** What a middleware asks for and may answer, for the OpenAPI document. None of it is checked on a request. */
export interface MiddlewareSpec {
  /** By name. Any one of them will do. */
  security?: Record<string, SecurityScheme>
  /** Says that a request with none of them passes too. */
  optional?: boolean
  /** A schema for each status. */
  responses?: Record<number, Schema>
}

/** `middleware`, as a file's `./$name` exports it. */
export interface FileMiddleware<Locals, Params> {
  /** Makes a middleware that sees this file's `params` and `locals`. */
  <Result>(
    run: (event: MiddlewareEvent<Locals, Params>, next: Next) => Result,
  ): AddingMiddleware<AddedByResult<Result>, Locals, Params>
  /** Makes a middleware whose `security` and `responses` go to each operation that it wraps. */
  <Result>(
    spec: MiddlewareSpec,
    run: (event: MiddlewareEvent<Locals, Params>, next: Next) => Result,
  ): AddingMiddleware<AddedByResult<Result>, Locals, Params>
}

/** `middleware`, as `espalier` exports it. */
export interface SharedMiddleware {
  <Result, Needs = Empty, Params = RawParams>(
    run: (event: MiddlewareEvent<Needs, Params>, next: Next) => Result,
  ): AddingMiddleware<AddedByResult<Result>, Needs, Params>
  /** Its `security` and `responses` go to each operation that it wraps. */
  <Result, Needs = Empty, Params = RawParams>(
    spec: MiddlewareSpec,
    run: (event: MiddlewareEvent<Needs, Params>, next: Next) => Result,
  ): AddingMiddleware<AddedByResult<Result>, Needs, Params>
}
