import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Answer } from '../request/answer.ts'
import { RequestEvent } from '../request/event.ts'
import { pathOfTarget } from '../request/target.ts'
import type { Match } from '../routing/router.ts'
import { hasBadHost } from './address.ts'
import { whenMatched, type Served } from './dispatch.ts'
import { NodeExchange } from './node-exchange.ts'
import { isQueued, waitForTurn } from './pipeline.ts'
import { send } from './send.ts'

type Deliver = (answer: Answer) => void

/** Answers one request from `node:http`. With `upgrade`, that gets the answer, and may follow it with a handshake. */
export function serveNode(core: Served, req: IncomingMessage, res: ServerResponse, upgrade?: Deliver): void {
  if (isQueued(req, res)) return waitForTurn(req, res, () => serveNode(core, req, res))
  const { router } = core
  // Matching comes first, because the route decides how large a body the request may read.
  const match = hasBadHost(req)
    ? router.badRequest('The Host header is not one valid host')
    : router.resolve(req.method!, pathOfTarget(req.url!))
  if (match instanceof Promise) whenMatched(core, match, (loaded) => start(core, req, res, loaded, upgrade))
  // A small body mostly comes with its head, and Node has it a tick later. Reading it then takes no promise.
  else if (req.headers['content-length'] !== undefined) process.nextTick(start, core, req, res, match, upgrade)
  else start(core, req, res, match, upgrade)
}

function start(
  core: Served,
  req: IncomingMessage,
  res: ServerResponse,
  { plan, params }: Match,
  upgrade: Deliver | undefined,
): void {
  const exchange = new NodeExchange(core, req, res, plan.bodyLimit)
  if (upgrade) exchange.isUpgrade = true
  const event = new RequestEvent(core, plan, { params }, exchange)
  const result = plan.run(event)
  const deliver = upgrade ?? send
  if (result instanceof Promise) core.traffic.track(event, result, deliver)
  else deliver(result)
}
