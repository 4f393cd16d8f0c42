import { config, util, type $ZodRawIssue, type ParsePayload } from 'zod/v4/core'
import { isSelfContained, type Schema } from './schema.ts'

export const MAX_ERRORS = 100

export type Checked = ParsePayload

interface Problem {
  field: string
  message: string
}

/**
 * Runs a schema once, and gives a promise only where the app's code does. zod's own functions either always give one,
 * or find out by throwing, after which every refinement would run again.
 */
export function checkerFor(schema: Schema): (value: unknown) => Checked | Promise<Checked> {
  let async: boolean | undefined
  // zod uses its compiled object parsers only when it is told that nothing is async.
  return (value) => schema._zod.run({ value, issues: [] }, { async: (async ??= !isSelfContained(schema)) })
}

/** The first problems, one for each field. Wording an issue costs more than finding it, so the rest are not worded. */
export function problemsOf(issues: $ZodRawIssue[]): Problem[] {
  return issues
    .slice(0, MAX_ERRORS)
    .flatMap((issue): $ZodRawIssue[] =>
      issue.code === 'unrecognized_keys'
        ? issue.keys.slice(0, MAX_ERRORS).map((key) => ({ ...issue, keys: [key], path: [...(issue.path ?? []), key] }))
        : [issue],
    )
    .slice(0, MAX_ERRORS)
    .map((issue) => {
      const { path, message } = util.finalizeIssue(issue, undefined, config())
      return { field: path.map(String).join('.'), message }
    })
}
