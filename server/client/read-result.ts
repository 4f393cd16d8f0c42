import type { Fields } from '../shared/encode.ts'
import { fieldErrorsIn } from '../shared/field-errors.ts'

/** A call's result. It reads a copy of the body, so `response` can still be read. */
export async function readResult(response: Response): Promise<object> {
  const { ok, status } = response
  const body = await readBody(response)
  if (ok) return { ok, status, data: body, response }

  // A proxy's error page, or an app's own reply, lacks some of these fields.
  const fields = (body && Object.getPrototypeOf(body) !== Object.prototype ? { details: body } : body || {}) as Fields
  const error = {
    ...fields,
    status,
    code: typeof fields.code === 'string' ? fields.code : `HTTP_${status}`,
    message: typeof fields.message === 'string' ? fields.message : response.statusText || `HTTP ${status}`,
  }
  // It is not enumerable, so a copy of the error is still what was sent. A body's own field of this name stays.
  if (!('fieldErrors' in error)) Object.defineProperty(error, 'fieldErrors', { value: fieldErrorsIn(fields.details) })
  return { ok, status, error, response }
}

async function readBody(response: Response): Promise<unknown> {
  const type = response.headers.get('content-type')?.toLowerCase()
  // A stream may never end, so it is left to the caller.
  if (!response.body || !type || /event-stream|ndjson|jsonl/.test(type)) return undefined
  if (!/^text\/|^[^;]*[/+]json\s*(;|$)/.test(type)) return response.clone().blob()

  const text = await response.clone().text()
  if (type.startsWith('text/')) return text
  try {
    return text ? JSON.parse(text) : undefined
  } catch (error) {
    if (response.ok) throw error
    return text
  }
}
