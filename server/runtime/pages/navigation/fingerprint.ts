import { createHash } from 'node:crypto'
import type { RequestEvent } from '../../request/event.ts'
import { readerOf } from '../policy.ts'

// A document keeps the policy that it was loaded with, and no script can read that. So the server names it by a hash.

/** A `<meta>` can add these to a document. */
const CONTENT = ['content-security-policy', 'content-security-policy-report-only']
/** Only a load can. */
const FIXED = [
  'cross-origin-embedder-policy',
  'cross-origin-opener-policy',
  'cross-origin-resource-policy',
  'document-isolation-policy',
  'permissions-policy',
  'referrer-policy',
  'x-frame-options',
]

const LENGTH = 8
const MAX_KNOWN = 100
const known = new Map<string, string>()

/** Of the staged headers and an answer's `own`. Nonces are left out, since each response has another. */
export function fingerprintOf(event: RequestEvent, own?: Headers): string {
  const read = readerOf(event, own)
  const content = CONTENT.map(read).join('\n')
  return hashOf(content.replace(/'nonce-[^']*'/gi, "'nonce'")) + hashOf(FIXED.map(read).join('\n'))
}

/** Whether an answer has a policy that the document with this fingerprint lacks and cannot be given. */
export function needsSandbox(event: RequestEvent, own: Headers, document: string | undefined): boolean {
  const values = FIXED.map(readerOf(event, own))
  return values.some(Boolean) && document?.slice(LENGTH) !== hashOf(values.join('\n'))
}

function hashOf(text: string): string {
  let hash = known.get(text)
  if (hash === undefined) {
    if (known.size === MAX_KNOWN) known.clear()
    known.set(text, (hash = createHash('sha256').update(text).digest('base64url').slice(0, LENGTH)))
  }
  return hash
}
