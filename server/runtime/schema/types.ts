/** Comparing each of an app's schemas with all of `ZodType` would take most of the time of a type check. */
interface Zod {
  readonly _zod: { readonly input: unknown; readonly output: unknown }
}

interface Standard {
  readonly '~standard': {
    readonly version: 1
    readonly types?: { readonly input: unknown; readonly output: unknown } | undefined
  }
}

/** A zod schema, or any other Standard Schema. zod's is asked for first, so that its `~standard` is never worked out. */
export type Schema = Zod | Standard

type StandardTypes<Of> = Of extends Standard ? NonNullable<Of['~standard']['types']> : unknown

export type Input<Of> = Of extends Zod
  ? Of['_zod']['input']
  : StandardTypes<Of> extends { input: infer T }
    ? T
    : unknown

export type Output<Of> = Of extends Zod
  ? Of['_zod']['output']
  : StandardTypes<Of> extends { output: infer T }
    ? T
    : unknown

/** A schema only reads its input, so a read-only array will do. */
export type Readable<T> = T extends readonly unknown[]
  ? number extends T['length']
    ? readonly Readable<T[number]>[]
    : Readonly<T>
  : T extends Record<string, unknown>
    ? { [K in keyof T]: Readable<T[K]> }
    : T
