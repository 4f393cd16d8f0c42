export const URLENCODED = 'application/x-www-form-urlencoded'
export const MULTIPART = 'multipart/form-data'

const PARAMETER = /;\s*([\w*-]+)\s*=\s*(?:"((?:\\"|[^"])*)"|([^;]*))/g
/** Browsers write a quote as `%22`, so in what they send a quote after a backslash still ends the value. */
const BROWSER_PARAMETER = /;\s*([\w*-]+)\s*=\s*(?:"([^"]*)"|([^;]*))/g
const BROWSER_HEADER = /^[^;"]*(?:; ?[\w*-]+="[^"]*")+$/

/** A header's value without its parameters, in lower case. */
export function essenceOf(header: string): string {
  const end = header.indexOf(';')
  return (end === -1 ? header : header.slice(0, end)).trim().toLowerCase()
}

/** One parameter of a `content-type` or `content-disposition`. Browsers do not escape a backslash, so it is kept. */
export function parameterOf(header: string, name: string): string | undefined {
  const pattern = header.includes('\\"') && BROWSER_HEADER.test(header) ? BROWSER_PARAMETER : PARAMETER
  pattern.lastIndex = 0
  for (let match = pattern.exec(header); match; match = pattern.exec(header)) {
    if (match[1]!.toLowerCase() === name) return match[2]?.replaceAll('\\"', '"') ?? match[3]!.trim()
  }
  return undefined
}

export function charsetOf(contentType: string): string | undefined {
  return contentType.includes(';') ? parameterOf(contentType, 'charset')?.toLowerCase() || undefined : undefined
}
