import type { Deferred } from '../request/deferred.ts'
import type { Readable } from '../schema/types.ts'
import type { Received } from './answers.ts'
import type { Flat } from './objects.ts'

/** What a handler may give for a body with this schema input: any top-level value may be deferred. */
export type Deferrable<Body> = Body extends readonly unknown[]
  ? Readable<Body>
  : Body extends Record<string, unknown>
    ? { [K in keyof Body]: Readable<Body[K]> | Deferred<Readable<Body[K]>> }
    : Body

type DeferredKeys<Body> = unknown extends Body
  ? never
  : Body extends readonly unknown[]
    ? never
    : Body extends object
      ? keyof {
          [
            K in keyof Body as unknown extends Body[K] ? never : Extract<Body[K], Deferred> extends never ? never : K
          ]: true
        }
      : never

type FieldOf<Union, K> = Union extends unknown ? (K extends keyof Union ? Union[K] : never) : never

type Prop<Value> = Value extends Deferred<infer Later> ? Promise<Received<Later>> : Received<Value>

/** The prop for a field whose schema gives `Parsed`, where the handler gives `Given`. */
type ParsedProp<Parsed, Given> =
  Given extends Deferred<infer Later>
    ? Promise<Received<undefined extends Later ? Parsed : Exclude<Parsed, undefined>>>
    : Given extends null
      ? null
      : Given extends undefined
        ? undefined extends Parsed
          ? undefined
          : Received<Parsed>
        : Received<Exclude<Parsed, undefined>>

/** A body as a component has it. `Given` is what the handler returned, before `responses` parsed it. */
export type WithPromises<Body, Given> = [DeferredKeys<Given>] extends [never]
  ? Received<Body>
  : Body extends Record<string, unknown> | { [K in DeferredKeys<Given>]: unknown }
    ? Flat<
        Omit<Received<Body>, DeferredKeys<Given>> & {
          -readonly [K in keyof Body as K & DeferredKeys<Given>]: [Extract<Body[K], Deferred>] extends [never]
            ? ParsedProp<Body[K], FieldOf<Given, K>>
            : Prop<Body[K]>
        }
      >
    : Received<Body>
