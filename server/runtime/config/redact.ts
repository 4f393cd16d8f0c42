import { hasFixedMessage } from '../schema/facts.ts'
import type { Zod } from '../schema/zod.ts'

/** A shorter value cannot be told from a message's own words. */
const DISTINCT = 6
const BLANK = '[value]'

/** A message of the app's without the config's values. `failing` is the one that it is about. */
export function redact(message: string, schema: Zod, failing: unknown, all: unknown): string {
  if (hasFixedMessage(message, schema)) {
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

function blank(message: string, text: string, before: string, after: string): string {
  return message.replace(new RegExp(before + text.replace(/[^\w\s]/g, '\\$&') + after, 'g'), BLANK)
}

function textsIn(value: unknown): string[] {
  if (typeof value === 'object' && value !== null) return Object.values(value).flatMap(textsIn)
  return (typeof value === 'string' && value.trim() !== '') || typeof value === 'number' ? [String(value)] : []
}
