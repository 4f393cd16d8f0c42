// Other libraries' schemas, through the Standard Schema interface (standardschema.dev).

interface Issue {
  message: string
  path?: Iterable<PropertyKey | { key: unknown }>
}

export interface Outcome {
  value?: unknown
  issues?: Iterable<Issue>
}

type ToJson = (options: { target: string; libraryOptions?: object }) => unknown

export interface Standard {
  '~standard': {
    vendor: string
    validate: (value: unknown) => Outcome | Promise<Outcome>
    jsonSchema?: { input: ToJson; output: ToJson }
  }
}

/** ArkType's schemas are functions. */
export function isStandard(value: unknown): value is Standard {
  return typeof (value as Partial<Standard> | undefined)?.['~standard']?.validate === 'function'
}

/** An async schema is taken to refuse it. */
export function passesUndefined(schema: Standard): boolean {
  try {
    const outcome = schema['~standard'].validate(undefined)
    if (!(outcome instanceof Promise)) return !outcome.issues
    outcome.catch(() => {})
  } catch {
    // A function of the app's did not expect it.
  }
  return false
}
