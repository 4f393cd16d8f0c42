import { isCorsOriginAllowed } from 'h3'
import { z } from 'zod'

/** An origin such as `https://app.example`, one with any subdomain (`https://*.app.example`), a pattern, or a list of them. */
export type Origins = string | RegExp | readonly (string | RegExp)[]

export type OriginList = (string | RegExp)[]

const entry = z
  .union([z.string(), z.instanceof(RegExp)], 'expected an origin or a RegExp')
  .transform((given, context) => {
    const origin = typeof given === 'string' ? normalize(given.trim()) : given
    if (origin) return origin
    context.addIssue(
      `${JSON.stringify(given)} is not an origin. Write a scheme and a host with no path, as in "https://app.example"`,
    )
    return z.NEVER
  })

/** `Origins`, spelt as browsers send them. `*` and `null` are kept for the caller to judge. */
export const originList: z.ZodType<OriginList> = z.preprocess((given) => [given].flat(), z.array(entry))

/** Any sandboxed page can send `null`, so no pattern matches it. */
export function isListed(origin: string, list: OriginList): boolean {
  return origin === 'null' ? list.includes(origin) : isCorsOriginAllowed(origin, { origin: list })
}

function normalize(text: string): string | RegExp | undefined {
  if (text === '*' || text === 'null') return text
  if (!URL.canParse(text)) return undefined
  const { protocol, host, href } = new URL(text)
  // `URL.origin` is "null" for the schemes of mobile apps and browser extensions.
  const origin = `${protocol}//${host}`
  if (host === '' || (href !== origin && href !== `${origin}/`)) return undefined
  if (!host.includes('*')) return origin
  if (!/^\*\.[^*]+$/.test(host)) return undefined
  return new RegExp(`^${origin.replace(/[^\w*]/g, '\\$&').replace('*', '[\\w-]+(?:\\.[\\w-]+)*')}$`)
}
