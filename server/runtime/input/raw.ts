import type { H3Event } from 'h3'
import type { RequestEvent } from '../request/event.ts'
import { refuseCompressed, wrongType } from './body.ts'
import { bytesOf, isBodiless, restoreBody } from './bytes.ts'
import { charsetOf, essenceOf, URLENCODED } from './media-type.ts'
import { decodeText } from './text.ts'

/** The bytes of the request body, as they were sent. They are kept, so validation and `event.req` can read them too. */
export async function rawBody(event: H3Event): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await keep(own(event)))
}

/** The query on GET and HEAD, else the urlencoded body, with its escapes left as they were sent. */
export async function rawForm(event: H3Event): Promise<string> {
  const request = own(event)
  // A URL object would escape some characters that the client did not.
  if (isBodiless(request)) return /\?([^#]*)/.exec(request.exchange.target)?.[1] ?? ''
  const bytes = await keep(request)
  if (bytes.length === 0) return ''
  const contentType = event.req.headers.get('content-type') ?? ''
  if (essenceOf(contentType) !== URLENCODED) throw wrongType(essenceOf(contentType), [URLENCODED])
  refuseCompressed(request)
  return decodeText(bytes, charsetOf(contentType))
}

async function keep(event: RequestEvent): Promise<Buffer> {
  const bytes = (event.rawBody = await bytesOf(event))
  restoreBody(event, bytes)
  return bytes
}

function own(event: H3Event): RequestEvent {
  if ((event as Partial<RequestEvent> | undefined)?.plan) return event as RequestEvent
  throw new TypeError(
    'rawBody() and rawForm() take the whole event of a route or middleware, not that of a mounted app.',
  )
}
