/** A zod schema. Comparing each of an app's schemas with all of `ZodType` would take most of the time of a type check. */
export interface Schema {
  readonly _zod: { readonly input: unknown; readonly output: unknown }
}

export type Input<Of> = Of extends Schema ? Of['_zod']['input'] : unknown

export type Output<Of> = Of extends Schema ? Of['_zod']['output'] : unknown

/** A schema only reads its input, so a read-only array will do. */
export type Readable<T> = T extends readonly unknown[]
  ? number extends T['length']
    ? readonly Readable<T[number]>[]
    : Readonly<T>
  : T extends Record<string, unknown>
    ? { [K in keyof T]: Readable<T[K]> }
    : T
