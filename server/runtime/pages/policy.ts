import type { RequestEvent } from '../request/event.ts'

/** What a response's `content-security-policy` asks of the page's own tags. */
export interface Policy {
  scriptNonce: string | undefined
  styleNonce: string | undefined
  /** Whether an inline script runs, given the nonce. React needs some to put a late part in its place. */
  allowsInline: boolean
}

const NONE: Policy = { scriptNonce: undefined, styleNonce: undefined, allowsInline: true }

/** `own` is the handler's headers, which win over staged ones. */
export function policyOf(own: Headers, event: RequestEvent): Policy {
  const read = (name: string): string => own.get(name) ?? event.res.headers.get(name) ?? ''
  const enforced = read('content-security-policy')
  const both = `${enforced},${read('content-security-policy-report-only')}`
  if (!/-src/i.test(both)) return NONE

  const scriptNonce = nonceIn(sourcesOf(both, 'script'))
  const allowsInline = sourcesOf(enforced, 'script').every(
    (sources) =>
      (scriptNonce !== undefined && sources.includes(`-${scriptNonce}'`)) ||
      // A browser ignores 'unsafe-inline' beside any of these.
      (/'unsafe-inline'/i.test(sources) && !/'(?:nonce-|sha\d+-|strict-dynamic')/i.test(sources)),
  )
  return { scriptNonce, styleNonce: nonceIn(sourcesOf(both, 'style')), allowsInline }
}

/** The directive that rules these elements, for each policy in the header that has one. */
function sourcesOf(header: string, kind: 'script' | 'style'): string[] {
  return header.split(',').flatMap((policy) => {
    const directives = policy.split(';').map((directive) => directive.trim())
    const named = (name: string): string | undefined =>
      directives.find((directive) => directive.split(/\s/, 1)[0]!.toLowerCase() === name)
    return named(`${kind}-src-elem`) ?? named(`${kind}-src`) ?? named('default-src') ?? []
  })
}

/** The pattern admits nothing that could end an attribute. */
function nonceIn(directives: string[]): string | undefined {
  return /'nonce-([\w+/=-]+)'/i.exec(directives.join(' '))?.[1]
}
