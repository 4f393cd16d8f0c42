import type { Empty, Flat } from './objects.ts'

type Dropped = void | symbol | ((...args: never) => unknown)

type Presence<Value> = unknown extends Value
  ? 'always'
  : [Value] extends [Dropped]
    ? 'never'
    : [Extract<Value, Dropped>] extends [never]
      ? 'always'
      : 'sometimes'

type KeyIf<T, K extends keyof T, When> = K extends symbol ? never : Presence<T[K]> extends When ? K : never

type JsonObject<T> = Flat<
  { -readonly [K in keyof T as KeyIf<T, K, 'always'>]: Json<T[K]> } & {
    -readonly [K in keyof T as KeyIf<T, K, 'sometimes'>]?: Json<T[K]>
  }
>

type JsonItem<T> = unknown extends T ? unknown : T extends Dropped ? null : Json<T>

/** A value after `JSON.stringify` and `JSON.parse`. */
export type Json<T> = unknown extends T
  ? unknown
  : T extends string | number | boolean | null
    ? T
    : T extends { toJSON(): infer Replacement }
      ? Json<Replacement>
      : T extends Dropped
        ? never
        : T extends bigint
          ? string
          : T extends readonly unknown[]
            ? number extends T['length']
              ? JsonItem<T[number]>[]
              : { -readonly [Index in keyof T]: JsonItem<T[Index]> }
            : T extends ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | RegExp
              ? Empty
              : JsonObject<T>
