import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Answer } from '../request/answer.ts'
import { RequestEvent } from '../request/event.ts'
import { pathOfTarget } from '../request/target.ts'
import { hasBadHost } from './address.ts'
import { whenMatched, type Served } from './dispatch.ts'
import { NodeExchange } from './node-exchange.ts'
import { isQueued, waitForTurn } from './pipeline.ts'
import { send } from './send.ts'

/** Answers one request from `node:http`. With `upgrade`, that gets the answer, and may follow it with a handshake. */
export function serveNode(
  core: Served,
  req: IncomingMessage,
  res: ServerResponse,
  upgrade?: (answer: Answer) => void,
): void {
  if (isQueued(req, res)) return waitForTurn(req, res, () => serveNode(core, req, res))
  const { router } = core
  // Matching comes first, because the route decides how large a body the request may read.
  const match = hasBadHost(req)
    ? router.badRequest('The Host header is not one valid host')
    : router.resolve(req.method!, pathOfTarget(req.url!))
  whenMatched(core, match, ({ plan, params }) => {
    const exchange = new NodeExchange(core, req, res, plan.bodyLimit)
    if (upgrade) exchange.isUpgrade = true
    const event = new RequestEvent(core, plan, { params }, exchange)
    const result = plan.run(event)
    const deliver = upgrade ?? send
    if (result instanceof Promise) core.traffic.track(event, result, deliver)
    else deliver(result)
  })
}
