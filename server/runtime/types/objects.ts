/** An object with no known keys. */
export type Empty = Record<never, never>

export type MaybePromise<T> = T | Promise<T>

/** One object type in place of an intersection, so that editors show its fields. */
export type Flat<T> = { [K in keyof T]: T[K] } & {}

/** A module without types is `any`, which would spread to all that is derived from it. Without the tuples, a failed import's `any` still would. */
export type Known<T> = [unknown] extends [T] ? unknown : T

/** One export of a module, or `Otherwise`. The other exports are not looked at, so they may depend on the result. */
export type Exported<Module, Name, Otherwise = unknown> = [unknown] extends [Module]
  ? unknown
  : Name extends keyof Module
    ? Known<Module[Name]>
    : Otherwise

export type RequiredKeys<T> = keyof { [K in keyof T as Empty extends Pick<T, K> ? never : K]: true }

type AnyKey<Union> = Union extends unknown ? keyof Union : never
type AnyRequiredKey<Union> = Union extends unknown ? RequiredKeys<Union> : never
type AnyValue<Union, K> = Union extends unknown ? (K extends keyof Union ? Required<Union>[K] : never) : never
type Lacking<Union, Keys> = Union extends unknown ? Exclude<Keys, RequiredKeys<Union>> : never

type Combine<Union, Optional> = Flat<
  { [K in Exclude<AnyKey<Union>, Optional>]: AnyValue<Union, K> } & {
    [K in AnyKey<Union> & Optional]?: AnyValue<Union, K>
  }
>

/** The fields after one member of the union was assigned. */
export type OneOf<Union> = Combine<Union, Lacking<Union, AnyKey<Union>>>

/** The fields after every member of the union was assigned, in an unknown order. */
export type AllOf<Union> = Combine<Union, Exclude<AnyKey<Union>, AnyRequiredKey<Union>>>

/** The fields after `Object.assign(base, added)`. */
export type Assign<Base, Added> = [keyof Added] extends [never] ? Base : AllOf<Omit<Base, RequiredKeys<Added>> | Added>

/** Every field is optional, at any depth. Arrays and functions are given whole. */
export type DeepPartial<T> = T extends readonly unknown[] | ((...args: never) => unknown)
  ? T
  : T extends object
    ? { [K in keyof T]?: DeepPartial<T[K]> }
    : T
