import type { AppError } from '../errors/app-error.ts'
import type { RequestEvent } from '../request/event.ts'
import { isMarkedOptional } from '../schema/facts.ts'
import { mediaTypesOf, readersOf } from './accepts.ts'
import { bytesOf, isBodiless, restoreBody } from './bytes.ts'
import { unsupported } from './errors.ts'
import { fieldsConverterFor, group, type Field } from './fields.ts'
import { essenceOf } from './media-type.ts'
import type { InputSpec } from './spec.ts'

type Next = (event: RequestEvent, body: unknown) => unknown

/** A step that reads and parses the body, then calls `next`. It is synchronous where the request has no body. */
export function withBody(spec: InputSpec, next: Next): (event: RequestEvent) => unknown {
  const readers = readersOf(spec)
  const accepted = mediaTypesOf(spec)
  const { body: schema } = spec
  const convert = schema && readers.some((one) => one.givesFields) ? fieldsConverterFor(schema) : group
  const isOptional = (): boolean => schema !== undefined && isMarkedOptional(schema)

  return (event) => {
    if (isBodiless(event)) return next(event, undefined)
    const contentType = event.headerOf('content-type') ?? ''
    const essence = essenceOf(contentType)
    const reader = readers.find((one) => one.fits(essence))
    // Without a declared length, only reading shows whether there is a body to refuse.
    if (!reader && Number(event.headerOf('content-length')) > 0) throw wrongType(essence, accepted)

    const parse = (bytes: Buffer): unknown => {
      event.rawBody = bytes
      if (bytes.length === 0 && !(essence && reader?.readsEmpty && !isOptional())) return next(event, undefined)
      if (!reader) throw wrongType(essence, accepted)
      refuseCompressed(event)
      // With `accepts` and no schema, the handler may well read `req` itself.
      if (!schema) restoreBody(event, bytes)
      const value = reader.parse(bytes, contentType)
      if (value instanceof Promise) return value.then((parsed) => next(event, parsed))
      return next(event, reader.givesFields ? convert(value as Field[]) : value)
    }
    const bytes = bytesOf(event)
    // Going on from the stream's own callback would save a promise, but lose the middleware's AsyncLocalStorage.
    return bytes instanceof Promise ? bytes.then(parse) : parse(bytes)
  }
}

export function wrongType(essence: string, accepted: string[]): AppError {
  const problem = essence ? `The content type ${essence.slice(0, 100)} is not accepted` : 'The body has no content type'
  return unsupported(`${problem}. Send ${accepted.join(' or ')}`)
}

export function refuseCompressed(event: RequestEvent): void {
  const encoding = event.headerOf('content-encoding')
  if (!encoding || encoding.toLowerCase() === 'identity') return
  event.res.headers.set('accept-encoding', 'identity')
  throw unsupported(`The content encoding ${encoding.slice(0, 40)} is not accepted. Send the body uncompressed`)
}
