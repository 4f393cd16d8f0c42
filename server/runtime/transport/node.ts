import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Answer } from '../request/answer.ts'
import { RequestEvent } from '../request/event.ts'
import { pathOfTarget } from '../request/target.ts'
import type { Match } from '../routing/router.ts'
import { run, whenResolved, type Served } from './dispatch.ts'
import { NodeExchange } from './node-exchange.ts'
import { send } from './send.ts'

/** Answers one request from `node:http`. */
export function serveNode(
  core: Served,
  req: IncomingMessage,
  res: ServerResponse,
  deliver: (answer: Answer) => void = send,
): void {
  // Matching comes first, because the route decides how large a body the request may read.
  whenResolved(core, req.method!, pathOfTarget(req.url!), ({ plan, params }: Match) => {
    run(core, new RequestEvent(core, plan, { params }, new NodeExchange(core, req, res, plan.bodyLimit)), deliver)
  })
}
