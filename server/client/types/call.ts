import type { Input } from '../../runtime/schema/types.ts'
import type { Bytes } from '../../runtime/types/answers.ts'
import type { Empty, RequiredKeys } from '../../runtime/types/objects.ts'

export type Scalar = string | number | boolean | bigint | Date | null | undefined
type RawBody = Bytes | Blob | ReadableStream
type RawForm = FormData | URLSearchParams

type InputOf<Spec, Source, Otherwise> = Source extends keyof Spec ? Input<Spec[Source]> : Otherwise

/** Text that spells a number is as good as the number. */
type ParamValue<Value> = unknown extends Value
  ? string | number
  : NonNullable<Value> | (Value extends number ? `${Value}` : never)

export type ParamsOption<Params, Checked> = [keyof Params] extends [never]
  ? { params?: Record<string, never> }
  : Option<'params', { [Name in keyof Params]: ParamValue<Name extends keyof Checked ? Checked[Name] : unknown> }>

/** An option that can be left out if nothing in it is required. */
type Option<Name extends string, Value> = Empty extends Value
  ? { [K in Name]?: Value }
  : undefined extends Value
    ? { [K in Name]?: Value }
    : { [K in Name]: Value }

/** `body` is sent as a form only if it holds a file, so its type must promise one. */
type WithFile<Fields> = Fields extends unknown
  ? {
      [K in RequiredKeys<Fields>]: Fields[K & keyof Fields] extends Blob | readonly Blob[] ? Fields : never
    }[RequiredKeys<Fields>]
  : never

type FormFields<Given> = unknown extends Given ? Record<string, Scalar | Blob | readonly (Scalar | Blob)[]> : Given

type ContentFor<Kind, Given> = Kind extends 'json'
  ? { body: Exclude<Given, string> } | { json: Given }
  : Kind extends 'form'
    ? { body: RawForm | WithFile<Given> } | { form: FormFields<Given> }
    : Kind extends 'text'
      ? { body: unknown extends Given ? string : Given & string }
      : { body: string | RawBody }

type ContentKey = 'body' | 'form' | 'json'

type Only<Content> = Content extends unknown
  ? Content & { [K in Exclude<ContentKey, keyof Content>]?: undefined }
  : never

type Accepted<Spec> = Spec extends { accepts: readonly (infer Kind)[] }
  ? Kind
  : 'body' extends keyof Spec
    ? 'json'
    : 'json' | 'form'

type ContentOption<Spec, Given> = Only<ContentFor<Accepted<Spec>, Given> | (undefined extends Given ? Empty : never)>

/** The second argument of a call to a handler with this spec. */
export type CallOptions<Params, Spec, Method> = {
  /** They win over those of `createClient()`. */
  headers?: HeadersInit
  signal?: AbortSignal
} & ParamsOption<Params, InputOf<Spec, 'params', Empty>> &
  Option<'query', InputOf<Spec, 'query', Record<string, Scalar | readonly Scalar[]>>> &
  (Method extends 'GET' | 'HEAD' ? unknown : ContentOption<Spec, InputOf<Spec, 'body', unknown>>)
