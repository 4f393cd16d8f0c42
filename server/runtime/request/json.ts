import type { RequestEvent } from './event.ts'

const FIXES: Record<string, string> = {
  Map: 'Use Object.fromEntries()',
  Set: 'Spread it into an array',
  Promise: "Await it or, at the top of a page's data, wrap it in defer()",
}

/** Data as JSON, with each bigint as a decimal string. */
export function toJson(value: unknown): string {
  try {
    return JSON.stringify(value) ?? 'null'
  } catch (error) {
    // A replacer makes all data several times dearer, so only data that needs one gets it.
    if (!(error instanceof TypeError)) throw error
    return JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? String(item) : item))
  }
}

/** For the dev server: warns of each kind of value that JSON turns into `{}`, with the first field that has one. */
export function warnOfLoss(data: unknown, event: RequestEvent): void {
  const seen = new Set<object>()
  const fields = new Map<string, string>()
  const visit = (value: unknown, path: string): void => {
    if (typeof value !== 'object' || value === null || seen.has(value) || 'toJSON' in value) return
    if (ArrayBuffer.isView(value)) return
    seen.add(value)
    const kind = [Map, Set, Promise].find((type) => value instanceof type)?.name
    if (!kind) for (const [key, item] of Object.entries(value)) visit(item, path ? `${path}.${key}` : key)
    else if (!fields.has(kind)) fields.set(kind, path)
  }
  visit(data, '')
  for (const [kind, field] of fields) {
    const where = field ? ` at ${JSON.stringify(field)}` : ''
    event.log.warn(
      `The data of ${event.route?.file ?? 'a middleware'} has a ${kind}${where}, which is sent as {}. ${FIXES[kind]}.`,
    )
  }
}
