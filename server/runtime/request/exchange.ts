import type { ServerRequest } from 'srvx'
import type { RequestBody } from './body.ts'
import type { RequestEvent } from './event.ts'

/** The transport, as a request sees it: what came in, before any middleware replaced it. */
export interface Exchange {
  readonly method: string
  /** The path and query as the client wrote them, where a URL would have tidied them. */
  readonly target: string
  readonly url: string
  readonly ip: string | undefined
  /** Null where the request can have none. */
  readonly body: RequestBody | null
  /** Whether a WebSocket handshake can follow the answer. */
  readonly isUpgrade: boolean
  /** Set once other code, such as a Node handler, has begun the response itself. */
  readonly sentStatus: number | undefined
  /** By its lower-case name. */
  header(name: string): string | undefined
  /** With their names in lower case. */
  headers(): Iterable<[name: string, value: string]>
  /** The platform's own objects. Code that takes Node's from there may write the response with them. */
  runtime(event: RequestEvent): NonNullable<ServerRequest['runtime']>
  /** The headers that such code has set on Node's response, by their lower-case names. */
  lentHeaders(): Record<string, string | number | string[] | undefined> | undefined
  /** Resolves when such code has begun the response, or the client has left. */
  whenSent(): Promise<void> | undefined
  /** Calls `listener` if the client leaves, or has left, before it has its response. */
  onLeave(listener: (reason?: unknown) => void): void
}
