import type { ErrorBody } from '../../runtime/errors/app-error.ts'
import type { Bytes, Opaque, Received, Returned, Sent } from '../../runtime/types/answers.ts'
import type { AllOf, Empty, Flat } from '../../runtime/types/objects.ts'
import type { ResultOf } from '../../runtime/types/route.ts'
import type { FailureStatus, SuccessStatus } from '../../runtime/types/status.ts'
import type { FieldError } from '../../shared/field-errors.ts'

/** The `error` of a call that failed. It has these fields whatever the body was. */
export interface ClientError extends ErrorBody {
  /** The members of `details.errors`. Empty where there are none. */
  readonly fieldErrors: FieldError[]
}

interface Success<Status, Data> {
  ok: true
  status: Status
  data: Data
  error?: undefined
  response: Response
}

interface Failure<Status, Error> {
  ok: false
  status: Status
  data?: undefined
  error: Error
  response: Response
}

/** The result of any call whose data is `Data`: the type for a helper's parameter. */
export type ClientResult<Data = unknown> = Success<number, Data> | Failure<number, ClientError>

/** A status that is only known to be a number may be any of its kind. */
type Among<Status, Kind> = number extends Status ? Kind : Extract<Status, Kind>

type DataOf<Body> = unknown extends Body ? unknown : Body extends Bytes ? Blob : Received<Body>

type Unknown = Success<SuccessStatus, unknown>

type Successes<Answer> =
  Answer extends Sent<infer Status, infer Body>
    ? [Among<Status, SuccessStatus>] extends [never]
      ? never
      : unknown extends Body
        ? Success<Status extends 200 ? SuccessStatus : Among<Status, SuccessStatus>, unknown>
        : [Body] extends [Opaque]
          ? never
          : Success<Among<Status, SuccessStatus>, DataOf<Body>>
    : never

type ErrorOf<Body> = Body extends readonly unknown[] | Bytes | Opaque
  ? ClientError
  : Body extends object
    ? Flat<Omit<Received<Body>, 'status'> & ClientError>
    : ClientError

/** An index signature would swallow the fields that every error has. */
type OwnFields<Body> = { [K in keyof Body as string extends K ? never : Exclude<K, keyof ClientError>]: Body[K] }

type FieldsOf<Body> = Body extends readonly unknown[] | Bytes | Opaque
  ? Empty
  : Body extends object
    ? OwnFields<Received<Body>>
    : Empty

/** What an `_error` file's function adds. Each field is optional, since a proxy or a middleware further out may answer. */
export type ErrorFields<Handler> = Partial<AllOf<FieldsOf<Returned<ResultOf<Handler>>['body']>>>

type With<Error, Fields> = [keyof Fields] extends [never]
  ? Error
  : Error extends unknown
    ? Flat<Error & Omit<Fields, keyof Error>>
    : never

type Failures<Answer, Fields> =
  Answer extends Sent<infer Status, infer Body>
    ? Status extends FailureStatus
      ? Failure<Status, With<ErrorOf<Body>, Fields>>
      : never
    : never

/** Beside data, a raw `Response` is nearly always a redirect or a refusal, so it does not make `data` unknown. */
export type ResultFrom<Answer, Fields> =
  | ([Successes<Answer>] extends [never] ? Unknown : Successes<Answer>)
  | Failures<Answer, Fields>
  | Failure<Exclude<FailureStatus, Failures<Answer, Fields>['status']>, With<ClientError, Fields>>
