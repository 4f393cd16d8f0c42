import { isAppError } from '../errors/app-error.ts'
import { isThenable } from '../request/kinds.ts'
import type { BodyParser } from '../types/route.ts'
import { badInput } from './errors.ts'
import { isForm, parseForm } from './form.ts'
import { parseJson } from './json.ts'
import { charsetOf, essenceOf, MULTIPART, URLENCODED } from './media-type.ts'
import { decodeText } from './text.ts'

type Format = 'json' | 'form' | 'text' | 'bytes'

export type Accepted = Format | BodyParser

export interface Reader {
  /** The media types that it reads, as they are shown to people. */
  types: string[]
  fits: (essence: string) => boolean
  parse: (bytes: Buffer, contentType: string) => unknown
  /** Whether zero bytes are a value in this format. */
  readsEmpty?: boolean
  /** Whether it gives a list of fields, for the schema to convert. */
  givesFields?: boolean
}

export const FORMATS: Record<Format, Reader> = {
  json: {
    types: ['application/json'],
    fits: (essence) => essence === 'application/json' || essence.endsWith('+json'),
    parse: parseJson,
  },
  form: {
    types: [URLENCODED, MULTIPART],
    fits: isForm,
    parse: parseForm,
    readsEmpty: true,
    givesFields: true,
  },
  text: {
    types: ['text/*'],
    fits: matcher('text/*'),
    parse: (bytes, contentType) => decodeText(bytes, charsetOf(contentType)),
    readsEmpty: true,
  },
  bytes: { types: ['*/*'], fits: matcher('*/*'), parse: (bytes) => new Uint8Array(bytes), readsEmpty: true },
}

interface BodySpec {
  body?: unknown
  accepts?: readonly Accepted[]
}

/** In the order in which they are tried. None for a spec that reads no body. */
export function readersOf({ body, accepts }: BodySpec): Reader[] {
  return (accepts ?? (body ? (['json'] as const) : [])).map((one) =>
    typeof one === 'string' ? FORMATS[one] : customReader(one),
  )
}

/** The media types and ranges that a spec's body may have. None for a spec that reads no body. */
export function mediaTypesOf(spec: BodySpec): string[] {
  return [...new Set(readersOf(spec).flatMap((reader) => reader.types))]
}

function matcher(range: string): (essence: string) => boolean {
  if (range === '*/*') return () => true
  const prefix = range.slice(0, -1)
  return range.endsWith('/*') ? (essence) => essence.startsWith(prefix) : (essence) => essence === range
}

function customReader(format: BodyParser): Reader {
  const type = essenceOf(format.type)
  // A parser's message may hold anything, so it goes to the log alone.
  const fail = (thrown: unknown): never => {
    throw isAppError(thrown) ? thrown : badInput(`The body is not valid ${type}`).withSource(thrown)
  }
  return {
    types: [type],
    fits: matcher(type),
    parse(bytes) {
      try {
        const value = format.parse(new Uint8Array(bytes))
        return isThenable(value) ? Promise.resolve(value).catch(fail) : value
      } catch (thrown) {
        return fail(thrown)
      }
    },
  }
}
