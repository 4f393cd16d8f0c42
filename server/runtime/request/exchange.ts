import type { ServerRequest } from 'srvx'
import type { RequestEvent } from './event.ts'

/** The transport, as a request sees it: what came in, before any middleware replaced it. */
export interface Exchange {
  readonly method: string
  /** The path and query as the client wrote them, where a URL would have tidied them. */
  readonly target: string
  /** Made on first use. */
  readonly request: ServerRequest
  /** Whether a WebSocket handshake can follow the answer. */
  readonly canUpgrade: boolean
  /** Set once other code, such as a Node handler, has begun the response itself. */
  readonly sentStatus: number | undefined
  /** A header that cannot repeat, by its lower-case name. */
  header(name: string): string | undefined
  /** The whole body, by a quicker way than a web stream. Undefined where other code has touched it. */
  readBody(event: RequestEvent): Buffer | Promise<Buffer> | undefined
  /** Other code has asked for the platform's own objects, and may write the response with them. */
  lend(event: RequestEvent): void
}
