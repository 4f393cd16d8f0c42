import { BYTES_HEADER, NO_ROUTER, POLICY_METRIC, WIRE_TYPE, type Load, type Redirect } from '../../../shared/wire.ts'
import { Answer } from '../../request/answer.ts'
import { toPairs } from '../../request/header-list.ts'
import { BODY_HEADERS } from '../../request/normalize.ts'
import { varyOnAccept } from '../format.ts'
import { allowsRouter } from '../policy.ts'
import { askedOf, progress } from './asked.ts'
import { fingerprintOf, needsSandbox } from './fingerprint.ts'
import { WIRE_CONTENT_TYPE } from './lines.ts'

const REDIRECTS = [301, 302, 303, 307, 308]

/** What the router gets, once every middleware has seen the answer as it would for a load. */
export function finish(answer: Answer): Answer {
  const { event, status } = answer
  const { exchange } = event
  if (exchange.sentStatus !== undefined) return answer
  const asked = askedOf(event)
  if (!asked) return withPolicy(answer)

  const { headers } = answer
  const policy = asked.policies.at(-1)
  // fetch hides where a redirect leads.
  const location = REDIRECTS.includes(status) && headers.get('location')
  if (typeof location === 'string') return insteadOf(answer, { location, status })
  if (headers.get('content-type')?.startsWith(WIRE_TYPE))
    return fingerprintOf(event, headers) === policy ? unstored(answer) : insteadOf(answer, { load: true })
  if (exchange.method === 'GET' && !progress.get(exchange)?.hasRun) return insteadOf(answer, { load: true })
  headers.set(BYTES_HEADER, needsSandbox(event, headers, policy) ? 'sandbox' : 'plain')
  return answer
}

/** Middleware may change a page's policy after its HTML was written, and a cached page was written for another request. */
function withPolicy(answer: Answer): Answer {
  const { event } = answer
  const written = progress.get(event.exchange)?.written
  if (written === undefined && !(event.plan.present && event.standIn)) return answer
  const policy = fingerprintOf(event, answer.headers)
  if (policy === written) return answer
  answer.headers.append(
    'server-timing',
    `${POLICY_METRIC};desc=${allowsRouter(answer.headers, event) ? policy : NO_ROUTER}`,
  )
  return answer
}

function insteadOf(answer: Answer, line: Load | Redirect): Answer {
  answer.discard()
  const made = new Answer(answer.event, 200, `${JSON.stringify(line)}\n`, toPairs(answer.headers))
  for (const name of [...BODY_HEADERS, 'location']) made.headers.delete(name)
  made.headers.set('content-type', WIRE_CONTENT_TYPE)
  return unstored(made)
}

/** Many shared caches ignore `Vary`, and would send these lines to a browser that asked for the document. */
function unstored(answer: Answer): Answer {
  const { headers } = answer
  for (const name of headers.keys())
    if (/(?:cache|surrogate)-control$|^x-accel-expires$/.test(name)) headers.delete(name)
  headers.set('cache-control', 'no-store')
  varyOnAccept({ res: { headers } })
  return answer
}
