/** How anything thrown appears in a log line. */
export interface LoggedError {
  type: string
  message: string
  /** Its own stack alone. */
  stack?: string
  cause?: LoggedError
  /** The members of an `AggregateError`. */
  errors?: LoggedError[]
  [field: string]: unknown
}

/** Other properties are left out: HTTP and database clients put whole requests, with credentials, on their errors. */
const FIELDS = ['code', 'status', 'errno', 'syscall']
/** The most errors in one line, causes and members together. */
const MAX_ERRORS = 50

export function serializeError(thrown: unknown): LoggedError {
  let count = 0

  function describe(value: unknown, above: unknown[]): LoggedError {
    count++
    if (Object(value) !== value) return { type: value === null ? 'null' : typeof value, message: String(value) }
    if (above.includes(value)) return { type: 'Circular', message: 'an error that is listed above' }
    if (count > MAX_ERRORS) return { type: 'Omitted', message: 'further errors are left out' }
    try {
      return describeObject(value as Record<string, unknown>, [...above, value])
    } catch {
      return { type: 'Unreadable', message: 'reading this error threw another' }
    }
  }

  function describeObject(error: Record<string, unknown>, chain: unknown[]): LoggedError {
    const { name, message, stack, cause, errors } = error
    const className = error.constructor?.name ?? 'Object'
    const logged: LoggedError = {
      type: typeof name === 'string' && name !== 'Error' ? name : className,
      message:
        typeof message === 'string'
          ? message
          : `an object with the keys [${Object.keys(error).slice(0, 20).join(', ')}]`,
    }
    for (const field of FIELDS) {
      const value = error[field]
      if (typeof value === 'string' || typeof value === 'number') logged[field] = value
    }
    if (typeof stack === 'string') logged.stack = stack
    if (cause !== undefined) {
      logged.cause = describe(cause, chain)
      dropEcho(logged, `: ${(cause as Partial<Error> | null)?.message ?? logged.cause.message}`)
    }
    if (Array.isArray(errors) && (error instanceof AggregateError || name === 'AggregateError')) {
      const members = errors.slice(0, Math.max(1, MAX_ERRORS - count + 1))
      logged.errors = members.map((member) => describe(member, chain))
    }
    return logged
  }

  return describe(thrown, [])
}

/** A wrapper's message often ends in its cause's, which the line already has. */
function dropEcho(logged: LoggedError, echo: string): void {
  const { message } = logged
  if (!message.endsWith(echo)) return
  logged.message = message.slice(0, -echo.length)
  logged.stack &&= logged.stack.replace(message, () => logged.message)
}
