import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Host } from '../app/host.ts'
import type { Answer } from '../reply/answer.ts'
import { RequestEvent } from '../routing/event.ts'
import { pathOfTarget } from '../routing/path.ts'
import type { Resolution } from '../routing/plan.ts'
import { run, whenResolved } from './dispatch.ts'
import { send } from './send.ts'

/** Answers one request from `node:http`. */
export function serveNode(
  host: Host,
  req: IncomingMessage,
  res: ServerResponse,
  deliver: (answer: Answer) => void = send,
): void {
  // Matching comes first, because the route decides how large a body the request may read.
  whenResolved(host, req.method!, pathOfTarget(req.url!), ({ plan, params }: Resolution) => {
    const node = { req, res, maxRequestBodySize: plan.bodyLimit, trustProxy: host.trustProxy }
    run(new RequestEvent(host, plan, { params }, node), deliver)
  })
}
