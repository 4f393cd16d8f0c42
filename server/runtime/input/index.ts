import type { Handler } from '../routing/chain.ts'

export interface InputSpec {
  params?: unknown
}

export function withInput(_spec: InputSpec, handler: Handler): Handler {
  return handler
}

/** The fields of a form body, as they were sent. Undefined where the request has no readable form. */
export async function submittedFields(_event: unknown): Promise<Iterable<[string, string | File]> | undefined> {
  return undefined
}
