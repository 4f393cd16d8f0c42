import { routineError, type AppError } from '../errors/app-error.ts'

export const MAX_FIELDS = 10_000
export const MAX_DEPTH = 256

export function badInput(message: string): AppError {
  return routineError(400, 'BAD_REQUEST', message)
}

export function unsupported(message: string): AppError {
  return routineError(415, 'UNSUPPORTED_MEDIA_TYPE', message)
}

/** `what` starts the sentence, such as "The query". */
export function tooManyFields(what: string): AppError {
  return badInput(`${what} has more than ${MAX_FIELDS} fields`)
}
