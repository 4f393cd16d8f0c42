import type { RequestEvent } from '../request/event.ts'
import { bytesOf } from './bytes.ts'
import type { Field } from './fields.ts'
import { essenceOf, MULTIPART, URLENCODED } from './media-type.ts'
import { parseMultipart } from './multipart.ts'
import { parseUrlencoded } from './urlencoded.ts'

export function isForm(essence: string): boolean {
  return essence === URLENCODED || essence === MULTIPART
}

/** A form in which no box is ticked has an empty body. */
export function parseForm(bytes: Buffer, contentType: string): Field[] {
  if (bytes.length === 0) return []
  return (essenceOf(contentType) === MULTIPART ? parseMultipart : parseUrlencoded)(bytes, contentType)
}

/** The fields of a form body, as they were sent. Undefined where the request has no readable form. */
export async function submittedFields(event: RequestEvent): Promise<Field[] | undefined> {
  const contentType = event.headerOf('content-type') ?? ''
  if (!isForm(essenceOf(contentType))) return undefined
  try {
    return parseForm(await bytesOf(event), contentType)
  } catch {
    return undefined
  }
}
