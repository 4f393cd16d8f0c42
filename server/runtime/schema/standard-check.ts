import { MAX_ERRORS, type Checked } from './check.ts'
import { prunerFor } from './prune.ts'
import { toOrdinary } from './record.ts'
import { standardJsonOf } from './standard-json.ts'
import type { Outcome, Standard } from './standard.ts'

type Check = (value: unknown) => Checked | Promise<Checked>

export function standardCheckerFor(schema: Standard): Check {
  const standard = schema['~standard']
  return (value) => {
    const outcome = standard.validate(toOrdinary(value))
    return outcome instanceof Promise ? outcome.then(toChecked) : toChecked(outcome)
  }
}

/** For data on its way out. As with zod, a transform sees no undeclared field, and none is left in what it gives. */
export function standardFilterFor(schema: Standard): Check {
  let filter: Check | undefined
  // A schema may refer to one that is defined further down its file.
  return (value) => (filter ??= makeFilter(schema))(value)
}

function makeFilter(schema: Standard & { onDeepUndeclaredKey?: (action: 'delete') => Standard }): Check {
  const check = standardCheckerFor(schema)
  // valibot drops them itself, unless it is told to keep them, which its JSON Schema does not show.
  if (schema['~standard'].vendor === 'valibot') return check
  // Older releases of ArkType do not describe themselves.
  const isDescribed = Object.keys(standardJsonOf(schema, 'input')).length > 0
  if (!isDescribed && schema.onDeepUndeclaredKey) return standardCheckerFor(schema.onDeepUndeclaredKey('delete'))

  const [before, afterwards] = [prunerFor(schema, 'input'), prunerFor(schema, 'output')]
  const finish = ({ value, issues }: Checked): Checked => ({
    value: issues.length > 0 ? value : afterwards(value),
    issues,
  })
  return (value) => {
    const result = check(before(value))
    return result instanceof Promise ? result.then(finish) : finish(result)
  }
}

/** A failure may carry a value as well, so only `issues` tells. */
function toChecked({ value, issues }: Outcome): Checked {
  if (!issues) return { value, issues: [] }
  const listed: Checked['issues'] = []
  for (const { message, path = [] } of issues) {
    const keys = Array.from(path, (step) => (typeof step === 'object' ? step.key : step))
    // An item of a set has no key, and that of a map may be an object.
    const named = keys.filter((key) => typeof key === 'string' || typeof key === 'number')
    if (listed.push({ code: 'custom', message, path: named, input: undefined }) === MAX_ERRORS) break
  }
  return { value: undefined, issues: listed.length > 0 ? listed : [{ code: 'custom', input: undefined }] }
}
