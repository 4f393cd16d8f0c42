import type { FieldError } from '../errors/app-error.ts'
import { group } from '../input/fields.ts'
import { submittedFields } from '../input/index.ts'
import type { RequestEvent } from '../routing/event.ts'

/** The `form` prop of a page that is shown again after an error about its fields. */
export interface FormState {
  errors: FieldError[]
  /** What was typed, to fill the fields again. A repeated field is an array. Files and passwords are left out. */
  values: Record<string, string | string[]>
}

/** Undefined where the request was no form. */
export async function formStateOf(errors: FieldError[], event: RequestEvent): Promise<FormState | undefined> {
  const fields = await submittedFields(event)
  if (!fields) return undefined
  const kept = fields.filter(([name, value]) => typeof value === 'string' && !/password/i.test(name))
  return { errors, values: group(kept) as FormState['values'] }
}
