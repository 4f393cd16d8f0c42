import { badInput, MAX_DEPTH, MAX_FIELDS, tooManyFields } from './errors.ts'
import { charsetOf } from './media-type.ts'
import { decodeText } from './text.ts'

const [QUOTE, BACKSLASH, COLON, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\:[]{}')
const [ZERO, NINE] = [48, 57]
/** `{}` is 64 bytes in memory. The limit grows with a body of more than 2 MiB, which the app has chosen to admit. */
const MAX_CONTAINERS = 350_000
/** What an object with a number for a key counts as, since V8 makes room for the numbers below it. */
const NUMBERED = 4
const INDEX = /(?:\d|\\u003\d){1,10}"/y
/** Any letter of the key may be written as an escape. */
const MAY_NAME_PROTO = /__proto__|\\u00[5-7]/

export function parseJson(bytes: Buffer, contentType: string): unknown {
  // JSON holds no zero byte, but for the one beside its first character in UTF-16.
  const text = decodeText(bytes, charsetOf(contentType) ?? (bytes[0] === 0 || bytes[1] === 0 ? 'utf-16' : undefined))
  if (text.length > 2 * MAX_DEPTH) checkLimits(text)
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch (error) {
    throw badInput(`The body is not valid JSON: ${(error as Error).message}`)
  }
  if (MAY_NAME_PROTO.test(text)) dropProto(value)
  return value
}

/** Runs before parsing, so that nothing is built for a body that is refused. Each object's keys count by themselves. */
function checkLimits(text: string): void {
  const outer: number[] = []
  const isNumbered: boolean[] = []
  const most = Math.max(MAX_CONTAINERS, Math.floor(text.length / 6))
  let [fields, containers, lastString] = [0, 0, 0]
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i)
    if (code === QUOTE) i = endOfString(text, (lastString = i))
    else if (code === COLON) {
      if (++fields > MAX_FIELDS) throw tooManyFields('An object in the JSON body')
      if (!isNumbered[outer.length] && isNumber(text, lastString + 1)) {
        isNumbered[outer.length] = true
        containers += NUMBERED - 1
      }
    } else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      if (outer.push(fields) > MAX_DEPTH) throw badInput(`The JSON body is nested deeper than ${MAX_DEPTH} levels`)
      isNumbered[outer.length] = false
      fields = 0
      containers++
    } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) fields = outer.pop() ?? 0
  }
  if (containers > most)
    throw badInput(`The JSON body passes the limit of ${most} objects and lists. Send less at once`)
}

/** Whether the string that starts here may be an index. A digit may be written as an escape. */
function isNumber(text: string, start: number): boolean {
  const code = text.charCodeAt(start)
  if (code !== BACKSLASH && (code < ZERO || code > NINE)) return false
  INDEX.lastIndex = start
  return INDEX.test(text)
}

function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end !== -1; end = text.indexOf('"', end + 1)) {
    let slashes = 0
    while (text.charCodeAt(end - slashes - 1) === BACKSLASH) slashes++
    if (slashes % 2 === 0) return end
  }
  return text.length
}

/** JSON.parse makes it a harmless own key, but a later `Object.assign` or merge of the app's would follow it. */
function dropProto(value: unknown): void {
  if (typeof value !== 'object' || value === null) return
  Reflect.deleteProperty(value, '__proto__')
  for (const item of Array.isArray(value) ? value : Object.values(value)) dropProto(item)
}
