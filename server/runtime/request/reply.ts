/** A value with the status and headers to send it with. `reply()` makes one. */
export class Reply<Status extends number = number, Body = unknown> {
  readonly status: Status
  readonly body: Body
  readonly headers: HeadersInit | undefined
  /** Keeps a plain object with the same fields from passing as a reply. */
  declare protected readonly brand: never

  constructor(status: Status, body: Body, headers?: HeadersInit) {
    this.status = status
    this.body = body
    this.headers = headers
  }
}

/** Answers with a status and no body. */
export function reply<const Status extends number>(status: Status): Reply<Status, undefined>
/** Answers with a status and headers. The body is sent as a handler's own result would be. */
export function reply<const Status extends number, Body>(
  status: Status,
  body: Body,
  headers?: HeadersInit,
): Reply<Status, Body>
export function reply(status: number, body?: unknown, headers?: HeadersInit): Reply {
  return new Reply(status, body, headers)
}
