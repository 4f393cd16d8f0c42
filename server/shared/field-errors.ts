// Both the client and the server's `AppError` read field errors with this.

/** What is wrong with one field of a request. */
export interface FieldError {
  in: 'params' | 'query' | 'headers' | 'cookies' | 'body'
  /** A path with dots, such as `items.1.qty`. It is empty for the source as a whole. */
  field: string
  message: string
}

/** The `form` prop of a page that is shown again after an error about its fields. */
export interface FormState {
  errors: FieldError[]
  /** What was typed, to fill the fields again. A repeated field is an array. Files and passwords are left out. */
  values: Record<string, string | string[]>
}

/** Details can be any value, so only the members of `errors` that have the right shape count. */
export function fieldErrorsIn(details: unknown): FieldError[] {
  const errors = (details as { errors?: unknown } | null | undefined)?.errors
  if (!Array.isArray(errors)) return []
  return (errors as (Partial<FieldError> | null)[])
    .filter((one) => typeof one?.field === 'string' && typeof one.message === 'string')
    .map((one) => ({ ...one, in: one!.in ?? 'body' }) as FieldError)
}
