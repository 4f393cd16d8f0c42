import type { FormState } from '../../shared/field-errors.ts'
import type { ErrorBody } from '../errors/app-error.ts'
import type { AnswersOf, Bytes, Opaque, Returned, Sent } from './answers.ts'
import type { WithPromises } from './deferred.ts'
import type { Json } from './json.ts'
import type { Empty, Exported } from './objects.ts'
import type { ParamsAfter, ResultOf, SpecOf } from './route.ts'
import type { RedirectStatus } from './status.ts'

type NoHandler = () => undefined

type DataHandler<Module> = 'GET' extends keyof Module ? Exported<Module, 'GET'> : Exported<Module, 'default', NoHandler>

/** A redirect or a raw body is sent as it is, so the page never sees one. */
type Bodies<Answer> =
  Answer extends Sent<infer Status, infer Body>
    ? Status extends RedirectStatus
      ? never
      : Exclude<Body, Opaque | Bytes>
    : never

type Shown<Handler> = WithPromises<Bodies<AnswersOf<Handler>>, Bodies<Returned<ResultOf<Handler>>>>

/** The props of a page whose data file is `Module`. */
export interface PageProps<Params, Module = Empty> {
  /** What `GET` returned, as JSON leaves it. */
  data: Shown<DataHandler<Module>>
  params: Json<ParamsAfter<SpecOf<DataHandler<Module>>, Params>>
  /** Set when the page is shown again because its form had field errors. */
  form?: FormState
}

type OrNull<Data> = Data extends undefined ? null : Data

/** The props of a layout whose data file is `Module`, but for its children. */
export interface LayoutProps<Params, Module = Empty> {
  /** What `GET` in the `_layout` file beside it returned, as JSON leaves it. */
  data: 'GET' extends keyof Module ? OrNull<Shown<Exported<Module, 'GET'>>> : undefined
  params: Params
}

type OrErrorBody<Data> = Data extends undefined | null ? ErrorBody : Data

/** The props of an error page that is beside the `_error` file `Module`. */
export interface ErrorPageProps<Params, Module = Empty> {
  error: ErrorBody
  /** What the `_error` file beside this page returned, or else the error. */
  data: OrErrorBody<Shown<Exported<Module, 'default', NoHandler>>>
  params: Params
}
