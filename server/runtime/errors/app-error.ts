import { fieldErrorsIn, type FieldError } from '../../shared/field-errors.ts'

export type { FieldError }

const BRAND = Symbol.for('espalier.AppError')

/** The JSON body of every error that the framework sends. */
export interface ErrorBody {
  status: number
  code: string
  message: string
  details?: unknown
}

/** An error that is meant for the client. Throw it from a handler, a middleware or a service. */
export class AppError extends Error {
  declare readonly status: number
  /** A stable name for programs, such as `NOT_FOUND`. */
  declare readonly code: string
  /** Data that is sent with the error. */
  declare details?: unknown

  constructor(status: number, code: string, message: string) {
    super(message)
    if (!Number.isInteger(status) || status < 400 || status > 599) {
      throw new RangeError(
        `An AppError takes (status, code, message), with a status from 400 to 599, and got ${String(status)}.`,
      )
    }
    this.status = status
    this.code = code
  }

  /** What caused this error. It is logged and never sent. */
  get source(): unknown {
    return this.cause
  }

  /** What failed validation or `withFieldErrors()` put in `details.errors`. Empty where there is nothing. */
  get fieldErrors(): FieldError[] {
    return fieldErrorsIn(this.details)
  }

  /** Adds data for the client. */
  withDetails(details: unknown): this {
    this.details = details
    return this
  }

  /** Sets `details.errors`, as failed validation does, and keeps the other details. `in` defaults to `'body'`. */
  withFieldErrors(errors: readonly (Omit<FieldError, 'in'> & Partial<Pick<FieldError, 'in'>>)[]): this {
    const others = typeof this.details === 'object' && !Array.isArray(this.details) ? this.details : undefined
    return this.withDetails({
      ...others,
      errors: errors.map(({ in: source = 'body', field, message }) => ({ in: source, field, message })),
    })
  }

  /** Records the cause, for the log alone. */
  withSource(source: unknown): this {
    return Object.defineProperty(this, 'cause', { value: source, writable: true, configurable: true })
  }

  toJSON(): ErrorBody {
    const { status, code, message, details } = this
    return details === undefined ? { status, code, message } : { status, code, message, details }
  }

  /** 400 `BAD_REQUEST` */
  static badRequest(message = 'Bad request'): AppError {
    return new AppError(400, 'BAD_REQUEST', message)
  }

  /** 401 `UNAUTHORIZED` */
  static unauthorized(message = 'Unauthorized'): AppError {
    return new AppError(401, 'UNAUTHORIZED', message)
  }

  /** 403 `FORBIDDEN` */
  static forbidden(message = 'Forbidden'): AppError {
    return new AppError(403, 'FORBIDDEN', message)
  }

  /** 404 `NOT_FOUND` */
  static notFound(message = 'Not found'): AppError {
    return new AppError(404, 'NOT_FOUND', message)
  }

  /** 409 `CONFLICT` */
  static conflict(message = 'Conflict'): AppError {
    return new AppError(409, 'CONFLICT', message)
  }

  /** 500 `INTERNAL_SERVER_ERROR` */
  static internalServerError(message = 'Internal server error'): AppError {
    return new AppError(500, 'INTERNAL_SERVER_ERROR', message)
  }
}

Object.defineProperties(AppError.prototype, {
  name: { value: 'AppError', writable: true, configurable: true },
  [BRAND]: { value: true },
})

/** Also true of an error from a second copy of the package, as a library may bring. */
export function isAppError(value: unknown): value is AppError {
  return typeof value === 'object' && value !== null && BRAND in value
}

export function notFound(): AppError {
  return routineError(404, 'NOT_FOUND', 'Not found')
}

export function payloadTooLarge(limit: number): AppError {
  return routineError(413, 'PAYLOAD_TOO_LARGE', `The request body is larger than the limit of ${limit} bytes`)
}

export function clientLeft(): AppError {
  return routineError(499, 'CLIENT_CLOSED_REQUEST', 'The client left before the response')
}

export function bodyIsGone(): AppError {
  return AppError.internalServerError(
    'The request body has already been read. Read it with rawBody(event), which keeps it for other readers',
  )
}

/** An `AppError` without a stack, for routine refusals: capturing a stack costs as much as the rest of a request. */
export function routineError(status: number, code: string, message: string): AppError {
  const error = Object.create(AppError.prototype) as ErrorBody
  error.status = status
  error.code = code
  error.message = message
  return error as AppError
}
