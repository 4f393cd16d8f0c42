import type { RequestEvent } from '../request/event.ts'

/** What a response's `content-security-policy` asks of the page's own tags. */
export interface Policy {
  scriptNonce: string | undefined
  styleNonce: string | undefined
  /** Whether an inline script runs, given the nonce. React needs some to put a late part in its place. */
  allowsInline: boolean
}

const NONE: Policy = { scriptNonce: undefined, styleNonce: undefined, allowsInline: true }

/** Reads a response's headers: the handler's `own`, the staged ones, or those that Node middleware such as helmet has set. */
export function readerOf(event: RequestEvent, own: Headers | undefined): (name: string) => string {
  const staged = event.staged?.headers
  const lent = event.exchange.lentHeaders()
  return (name) => own?.get(name) ?? staged?.get(name) ?? String(lent?.[name] ?? '')
}

export function policyOf(own: Headers, event: RequestEvent): Policy {
  const read = readerOf(event, own)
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

/** Whether the policy lets a script fetch the app's pages and write HTML, and lets forms be sent, which `fetch` would not ask. */
export function allowsRouter(own: Headers, event: RequestEvent): boolean {
  const header = readerOf(event, own)('content-security-policy')
  if (!/default-src|connect-src|form-action|sandbox|trusted-types/i.test(header)) return true
  const { host, origin, protocol } = event.url
  const ours = new Set(["'self'", '*', host, origin, protocol])
  const admits = (sources: string): boolean => sources.split(/\s+/).some((source) => ours.has(source.toLowerCase()))
  return (
    directivesOf(header, ['sandbox', 'require-trusted-types-for']).length === 0 &&
    [...directivesOf(header, ['connect-src', 'default-src']), ...directivesOf(header, ['form-action'])].every(admits)
  )
}

/** The directive that rules these elements, for each policy in the header that has one. */
function sourcesOf(header: string, kind: 'script' | 'style'): string[] {
  return directivesOf(header, [`${kind}-src-elem`, `${kind}-src`, 'default-src'])
}

/** For each policy in the header, the first of these directives that it has. */
function directivesOf(header: string, names: string[]): string[] {
  return header.split(',').flatMap((policy) => {
    const directives = policy.split(';').map((directive) => directive.trim())
    const named = (name: string): string | undefined =>
      directives.find((directive) => directive.split(/\s/, 1)[0]!.toLowerCase() === name)
    return names.map(named).find(Boolean) ?? []
  })
}

/** The pattern admits nothing that could end an attribute. */
function nonceIn(directives: string[]): string | undefined {
  return /'nonce-([\w+/=-]+)'/i.exec(directives.join(' '))?.[1]
}
