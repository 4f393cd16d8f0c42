import { toText, type Fields } from './encode.ts'

/** A param, with the slash before an optional one; or a run of literal text. A `%` in a path already starts an escape. */
const TOKEN = /(\/\[)?\[(\.\.\.)?([^[\]]+)\]\]?|[^/%[]+/g

/** The URL path for a route's pattern. Throws for a param that would not arrive as it is given. */
export function fillPath(path: string, params: Fields = {}): string {
  const filled = path.replace(TOKEN, (literal, optional?: string, rest?: string, name?: string) => {
    if (!name) return encodeURI(literal)
    const value = Object.hasOwn(params, name) ? params[name] : undefined
    if (value === undefined) {
      if (optional) return ''
      throw new TypeError(`The param "${name}" of ${path} is missing. Pass it as { params: { ${name} } }.`)
    }

    const text = toText(value ?? '')
    const segments = rest ? text.split('/') : [text]
    if (!text || segments.some((segment) => segment === '.' || segment === '..'))
      throw new TypeError(`The param "${name}" of ${path} is ${JSON.stringify(value)}, which a URL cannot carry.`)
    return (optional ? '/' : '') + segments.map(encodeURIComponent).join('/')
  })
  return filled || '/'
}
