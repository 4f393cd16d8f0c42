import type { AnswersOf, Sent } from '../../runtime/types/answers.ts'
import type { Empty, Exported } from '../../runtime/types/objects.ts'
import type { SpecOf } from '../../runtime/types/route.ts'
import type { CallOptions } from './call.ts'
import type { ErrorFields, ResultFrom } from './result.ts'

/**
 * The app's paths. `espalier sync` fills it. Each has its `params`, `page` if it has one, and its modules:
 * one as `file`, or one under each method that has a file of its own. Beside each, as `file_error` or `GET_error`,
 * is the nearest `_error` module.
 */
export interface Routes {}

type Reader<Method> = Method extends 'HEAD' ? 'HEAD' | 'GET' : Method

/** Only names are compared here. A handler's type is read for a call to its own path, so handlers can use the client. */
type Names<Entry> =
  | keyof Entry
  | (Entry extends { file: infer Module } ? keyof Module : never)
  | ('page' extends keyof Entry ? 'GET' : never)

/** Every route answers `OPTIONS`. */
type Takes<Entry, Method> = Method extends 'OPTIONS' ? Method : Names<Entry> & (Reader<Method> | 'default')

type PathsWith<Method> = {
  [Path in keyof Routes]: [Takes<Routes[Path], Method>] extends [never] ? never : Path
}[keyof Routes]

type First<Module, Exports, Otherwise> = Exports extends [infer Name, ...infer Rest]
  ? Name extends keyof Module
    ? Exported<Module, Name>
    : First<Module, Rest, Otherwise>
  : Otherwise

/** The framework answers `OPTIONS` with nothing, and `GET` of a page that has no data with `null`. */
type BuiltIn<Method> = () => Method extends 'OPTIONS' ? undefined : null

type HandlerOf<Entry, Method> = Method extends keyof Entry
  ? First<Entry[Method], [Method, 'default'], unknown>
  : Entry extends { file: infer Module }
    ? First<Module, Method extends 'HEAD' ? ['HEAD', 'GET', 'default'] : [Method, 'default'], BuiltIn<Method>>
    : Method extends 'HEAD'
      ? HandlerOf<Entry, 'GET'>
      : BuiltIn<Method>

/** A page without a data file has no module under `GET`, but has its `_error` there. */
type KeyOf<Entry, Method> = Method extends keyof Entry ? Method : 'file' extends keyof Entry ? 'file' : Method

/** An answer to `HEAD` has no body. */
type ErrorHandlerOf<Entry, Method> = Method extends 'HEAD'
  ? unknown
  : Exported<Exported<Entry, `${KeyOf<Entry, Method> & string}_error`>, 'default'>

type AnswersTo<Handler, Method> = Method extends 'HEAD'
  ? Sent<AnswersOf<Handler>['status'], undefined>
  : AnswersOf<Handler>

type Arguments<Options> = Empty extends Options ? [options?: Options] : [options: Options]

type Call<Method> = <Path extends PathsWith<Method>>(
  path: Path,
  ...options: Arguments<
    CallOptions<Exported<Exported<Routes, Path>, 'params'>, SpecOf<HandlerOf<Exported<Routes, Path>, Method>>, Method>
  >
) => Promise<
  ResultFrom<
    AnswersTo<HandlerOf<Exported<Routes, Path>, Method>, Method>,
    ErrorFields<ErrorHandlerOf<Exported<Routes, Path>, Method>>
  >
>

/** What `createClient()` returns. A call rejects only if it could not be made or was aborted. */
export interface Client {
  get: Call<'GET'>
  post: Call<'POST'>
  put: Call<'PUT'>
  patch: Call<'PATCH'>
  delete: Call<'DELETE'>
  head: Call<'HEAD'>
  options: Call<'OPTIONS'>
}
