import { config, util, type $ZodRawIssue, type ParsePayload } from 'zod/v4/core'
import { hasIntersection, isSelfContained, type Zod } from './zod.ts'

export const MAX_ERRORS = 100
// A key of a megabyte would be in the path of every error below it, and a message may repeat the input.
const MAX_KEY = 256
const MAX_MESSAGE = 2000

export type Checked = ParsePayload

interface Problem {
  field: string
  message: string
}

/**
 * Runs a schema once, and gives a promise only where the app's code does. zod's own functions either always give one,
 * or find out by throwing, after which every refinement would run again.
 */
export function checkerFor(schema: Zod): (value: unknown) => Checked | Promise<Checked> {
  let async: boolean | undefined
  let merges: boolean | undefined
  // zod uses its compiled object parsers only when it is told that nothing is async.
  return (value) => {
    try {
      const context = { async: (async ??= !isSelfContained(schema)), error: wordBriefly }
      const result = schema._zod.run({ value, issues: [] }, context)
      return result instanceof Promise && (merges ??= hasIntersection(schema)) ? result.catch(asIssue) : result
    } catch (thrown) {
      return asIssue(thrown)
    }
  }
}

/** A union words the issues of all its options, and each strict object would repeat every key of the input. */
export function wordBriefly(issue: $ZodRawIssue): string | undefined {
  if (issue.code !== 'unrecognized_keys') return undefined
  return issue.keys.length > MAX_ERRORS || issue.keys.some((key) => key.length > MAX_KEY)
    ? 'Unrecognized keys'
    : undefined
}

/** zod throws where the sides of an intersection make different things of one value, though the value is to blame. */
function asIssue(thrown: unknown): Checked {
  if (!(thrown instanceof Error && thrown.message.startsWith('Unmergable intersection'))) throw thrown
  return { value: undefined, issues: [unmergeable()] }
}

export function unmergeable(): $ZodRawIssue {
  return { code: 'custom', message: 'The two sides of an intersection give different values', input: undefined }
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
      return { field: path.map((key) => clip(String(key), MAX_KEY)).join('.'), message: clip(message, MAX_MESSAGE) }
    })
}

function clip(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text
}
