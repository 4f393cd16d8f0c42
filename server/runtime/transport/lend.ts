import type { ServerResponse } from 'node:http'
import type { RequestEvent } from '../request/event.ts'
import { addsUp } from '../request/header-list.ts'

const lent = new WeakSet<ServerResponse>()

/** Makes staged headers, such as cookies and CORS, reach the client even if other code writes the response. */
export function lendResponse(event: RequestEvent, res: ServerResponse): void {
  if (lent.has(res)) return
  lent.add(res)
  const { writeHead } = res
  res.writeHead = (...args: unknown[]) => {
    for (const [name, value] of event.isAnswered ? [] : (event.staged?.headers ?? [])) {
      if (addsUp(name) || !res.hasHeader(name)) res.appendHeader(name, value)
    }
    return Reflect.apply(writeHead, res, args) as ServerResponse
  }
}
