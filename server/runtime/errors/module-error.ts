import { inspect } from 'node:util'

/** One of the app's files cannot be used: it did not load, or it lacks an export. The message names it. */
export class ModuleError extends Error {
  override name = 'ModuleError'
  readonly file: string

  constructor(file: string, problem: string, cause?: unknown) {
    super(
      cause === undefined ? `${file} ${problem}` : `${file} ${problem}: ${messageOf(cause)}`,
      cause === undefined ? {} : { cause },
    )
    this.file = file
  }
}

/** The text of anything that was thrown. */
export function messageOf(thrown: unknown): string {
  if (typeof thrown === 'string') return thrown
  // A refused connection to a name with several addresses is an AggregateError with no message of its own.
  if (thrown instanceof AggregateError && !thrown.message) return thrown.errors.map(messageOf).join('; ')
  const message = (thrown as Error | undefined)?.message
  return typeof message === 'string' && message !== ''
    ? message
    : thrown instanceof Error
      ? thrown.name
      : inspect(thrown)
}
