// Sentences for results that do not keep to `responses`. They are worked out only for a call that has already failed.
import type { Deferred } from '../request/deferred.ts'
import type { Input } from '../schema/types.ts'
import type { Returned, Bytes, Opaque, Sent } from './answers.ts'
import type { Deferrable } from './deferred.ts'
import type { RequiredKeys } from './objects.ts'
import type { FailureStatus, ToStatus } from './status.ts'

type At<Path extends string, Key> = Path extends ''
  ? `${Key & (string | number)}`
  : `${Path}.${Key & (string | number)}`

type Wrong<Path extends string> = Path extends '' ? 'has the wrong type' : `has the wrong type at '${Path}'`

/** The depth is limited, since a type may be recursive. */
type Flaw<Given, Wanted, Path extends string = ''> = Given extends Wanted
  ? never
  : Path extends `${string}.${string}.${string}.${string}.${string}`
    ? Wrong<Path>
    : Or<FlawInside<Settled<Given>, Exclude<NonNullable<Wanted>, Deferred>, Path>, Wrong<Path>>

type Settled<Given> = Given extends Deferred<infer Value> ? Value : Given

type FlawInside<Given, Wanted, Path extends string> = Given extends readonly (infer Item)[]
  ? [Wanted] extends [readonly (infer WantedItem)[]]
    ? Flaw<Item, WantedItem, `${Path}[]`>
    : never
  : [Given, Wanted] extends [object, Record<string, unknown>]
    ? { [K in keyof Wanted]-?: FlawOfField<Given, Wanted, K, At<Path, K>> }[keyof Wanted]
    : never

type FlawOfField<Given, Wanted, K extends keyof Wanted, Path extends string> = K extends keyof Given
  ? Flaw<Given[K], Wanted[K], Path>
  : K extends RequiredKeys<Wanted>
    ? `lacks the field '${Path}'`
    : never

type Or<Found, Otherwise> = [Found] extends [never] ? Otherwise : Found

type ByStatus<Responses> = { [Key in keyof Responses as ToStatus<Key>]: Deferrable<Input<Responses[Key]>> }

type MistakeIn<Answer, Bodies> =
  Answer extends Sent<infer Status extends number, infer Body>
    ? Status extends keyof Bodies
      ? `The body for status ${Status} ${Flaw<Body, Bodies[Status]> & string}`
      : number extends Status
        ? 'The status must be a literal, such as 201'
        : Status extends FailureStatus
          ? never
          : `The handler answers with status ${Status}, which responses does not declare`
    : never

/** What is wrong with a result, as text, which no handler is. `Otherwise` where the mistake lies elsewhere. */
export type Mistake<Spec, Result, Usual, Otherwise> = unknown extends Result
  ? Otherwise
  : Spec extends { responses: infer Responses }
    ? Or<MistakeIn<Returned<Exclude<Result, Opaque | Bytes>, Usual>, ByStatus<Responses>>, Otherwise>
    : Otherwise
