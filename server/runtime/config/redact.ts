import { definitionOf, MAX_PARTS, partsOf, type Schema } from '../input/schema.ts'

/** A shorter value cannot be told from a message's own words. */
const DISTINCT = 6
const BLANK = '[value]'

/** A message of the app's without the config's values. `failing` is the one that it is about. */
export function redact(message: string, schema: Schema, failing: unknown, all: unknown): string {
  if (isFixed(message, schema)) {
    // It may hold a sample that a wrong value is a piece of, so only a value that stands alone is taken for a quotation.
    return textsIn(failing)
      .filter((text) => text.length >= DISTINCT)
      .reduce((rest, text) => blank(rest, text, '(?<![^\\s"\'`(=])', '(?=["\'`).,:;!?]*(?:\\s|$))'), message)
  }
  return [...textsIn(failing), ...textsIn(all).filter((text) => text.length >= DISTINCT)]
    .sort((a, b) => b.length - a.length)
    .flatMap((text) => [text, JSON.stringify(text).slice(1, -1)])
    .reduce(
      (rest, text) =>
        text.length >= DISTINCT ? rest.replaceAll(text, BLANK) : blank(rest, text, '(?<![\\w[])', '(?!\\w)'),
      message,
    )
}

/** Whether some part of the schema gives this message without being shown a value. */
function isFixed(message: string, root: Schema): boolean {
  const seen = new Set([root])
  for (const schema of seen) {
    const def = definitionOf(schema)
    const wordings = [def.error, ...(def.checks ?? []).map((check) => check._zod.def.error)]
    if (wordings.some((wording) => wordsOf(wording) === message)) return true
    if (seen.size < MAX_PARTS) for (const part of partsOf(schema)) seen.add(part)
  }
  return false
}

/** zod keeps a message that was given as text in a function without parameters. */
function wordsOf(wording: unknown): unknown {
  try {
    return typeof wording === 'function' && wording.length === 0 ? wording() : undefined
  } catch {
    return undefined
  }
}

function blank(message: string, text: string, before: string, after: string): string {
  return message.replace(new RegExp(before + text.replace(/[^\w\s]/g, '\\$&') + after, 'g'), BLANK)
}

function textsIn(value: unknown): string[] {
  if (typeof value === 'object' && value !== null) return Object.values(value).flatMap(textsIn)
  return (typeof value === 'string' && value.trim() !== '') || typeof value === 'number' ? [String(value)] : []
}
