import { AppError } from 'espalier'

/** Throw this from a form's handler, and the page is shown again with the message at that field. */
export function fieldError(status: number, field: string, message: string) {
  return new AppError(status, 'VALIDATION_ERROR', message).withDetails({ errors: [{ in: 'body', field, message }] })
}
