import type { HTTPResponse } from 'h3'
import type { Reply } from '../request/reply.ts'
import type { Output } from '../schema/types.ts'
import type { Json } from './json.ts'
import type { ResultOf, SpecOf } from './route.ts'
import type { ToStatus } from './status.ts'

export type Bytes = ArrayBuffer | ArrayBufferView

/** A result whose type does not tell what is sent. */
export type Opaque =
  | Response
  | HTTPResponse
  | Blob
  | ReadableStream
  | FormData
  | URLSearchParams
  | { pipe: CallableFunction }

/** One status that a handler may answer with, and the value that it gives for the body. */
export interface Sent<Status = number, Body = unknown> {
  status: Status
  body: Body
}

/** `Usual` is the status of a plain value. */
export type Returned<Result, Usual = 200> = unknown extends Result
  ? Sent<Usual>
  : Result extends Reply<infer Status, infer Body>
    ? Sent<Status, Body>
    : Result extends void
      ? Sent<204, undefined>
      : Result extends Error
        ? never
        : Sent<Usual, Result>

type Declared<Responses> = {
  [Status in keyof Responses]: Sent<
    ToStatus<Status>,
    ToStatus<Status> extends 204 ? undefined : Output<Responses[Status]>
  >
}[keyof Responses]

/** What a handler answers with. Where `responses` declares a status, its schema has the last word. */
export type AnswersOf<Handler> =
  SpecOf<Handler> extends { responses: infer Responses }
    ? Declared<Responses> | Exclude<Returned<ResultOf<Handler>>, Sent<200 | ToStatus<keyof Responses>>>
    : Returned<ResultOf<Handler>>

/** A body that is data, as its receiver has it. */
export type Received<Body> = unknown extends Body ? unknown : Body extends void ? undefined : Json<Body>
