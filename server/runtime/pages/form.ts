import type { FieldError, FormState } from '../../shared/field-errors.ts'
import { group } from '../input/fields.ts'
import { submittedFields } from '../input/index.ts'
import type { RequestEvent } from '../request/event.ts'

/** Undefined where the request was no form. */
export async function formStateOf(errors: FieldError[], event: RequestEvent): Promise<FormState | undefined> {
  const fields = await submittedFields(event)
  if (!fields) return undefined
  const kept = fields.filter(([name, value]) => typeof value === 'string' && !/password/i.test(name))
  return { errors, values: group(kept) as FormState['values'] }
}
