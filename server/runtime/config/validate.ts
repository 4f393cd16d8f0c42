import { safeParseAsync, type $ZodErrorMap, type $ZodIssue, type $ZodType } from 'zod/v4/core'
import english from 'zod/v4/locales/en.js'
import type { Layers } from './layers.ts'
import { ConfigError, keyName, type Findings } from './problems.ts'
import { redact } from './redact.ts'
import { valueAt } from './tree.ts'
import { variableFor } from './variables.ts'

/** Parses merged values, and words each failure by its key and source. */
export class Validator {
  readonly #layers: Layers
  readonly #findings: Findings
  readonly #defaultFile: string
  /** The messages that zod wrote. They name types and limits only, where one by the app may quote a value. */
  readonly #stock = new Set<string>()

  constructor(layers: Layers, findings: Findings, defaultFile: string) {
    this.#layers = layers
    this.#findings = findings
    this.#defaultFile = defaultFile
  }

  /** Gives undefined after a failure. */
  async parse<T>(schema: $ZodType<T>, input: unknown): Promise<T | undefined> {
    const { localeError } = english()
    const error: $ZodErrorMap = (issue) => {
      const message = localeError(issue)
      if (typeof message === 'string') this.#stock.add(message)
      return message
    }
    const result = await safeParseAsync(schema, input, { error }).catch((thrown: unknown) => {
      throw new ConfigError(describeThrow(thrown))
    })
    for (const issue of result.error?.issues ?? []) this.#findings.problems.push(this.#describe(issue, schema, input))
    return result.data
  }

  #describe({ path, message, code }: $ZodIssue, schema: $ZodType, input: unknown): string {
    const key = path.length === 0 ? 'The config as a whole' : keyName(path)
    const value = valueAt(input, ...path)
    const isStock = this.#stock.has(message)
    const text = isStock ? message : redact(message, schema, value, this.#layers.values)
    const list = path.findIndex((part) => typeof part === 'number')
    // A list comes whole from one source.
    const origins = this.#layers.originsOf(list === -1 ? path : path.slice(0, list)).join(', ')
    if (value !== undefined || list !== -1)
      return `${key}${origins && path.length > 0 ? ` in ${origins}` : ''}: ${text}`
    const reason = isStock && code !== 'custom' ? '' : ` (${text})`
    return `${key} is missing${reason}. Set it in ${this.#defaultFile}, or set ${variableFor(path.map(String))}.`
  }
}

/** What `JSON.parse` and the like throw quotes a part of their input, so only the kind and the place are told. */
function describeThrow(thrown: unknown): string {
  const error = thrown instanceof Error ? thrown : undefined
  const frames = error?.stack?.replace(error.message, '').split('\n') ?? []
  const frame = frames.find((line) => /^\s+at (?!.*node:).*:\d+/.test(line))?.trim()
  return `A transform or refinement in the config's schema threw ${error?.name ?? 'a value'}${frame ? ` ${frame}` : ''}. Its message is left out, as it may hold a secret. Report a bad value with ctx.addIssue().`
}
