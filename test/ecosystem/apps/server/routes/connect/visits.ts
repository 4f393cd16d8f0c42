import type { IncomingMessage } from 'node:http'
import { route } from './$visits'

export const GET = route(({ runtime }) => {
  const { session } = runtime!.node!.req as IncomingMessage & { session: { visits?: number } }
  session.visits = (session.visits ?? 0) + 1
  return session.visits
})
