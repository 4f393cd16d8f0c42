import type { RawAppOptions } from '../../../server/runtime/app/application.ts'
import { ask, send, type Init, type Result } from '../../support/client.ts'
import { memoryApp } from '../../support/memory.ts'

export const TRANSPORTS = ['in-process', 'socket'] as const
export const JSON_TYPE = 'application/json'
export const FORM = 'application/x-www-form-urlencoded'
export const MULTIPART = 'multipart/form-data; boundary=b'

/** Starts an app, and gives a function that sends it a request. */
export async function serve(
  transport: (typeof TRANSPORTS)[number],
  modules: Record<string, object>,
  options?: RawAppOptions,
) {
  const app = await memoryApp(modules, options)
  const url = transport === 'socket' ? (await app.listen()).url : undefined
  return (line: string, init?: Init) => (url ? send(url, line, init) : ask(app, line, init))
}

export function typed(type: string, body: string | Uint8Array, headers: Init['headers'] = {}): Init {
  return { headers: { 'content-type': type, ...headers }, body }
}

/** Each part is what follows `form-data; ` in its head, and its content. */
export function multipart(...parts: [head: string, content: string][]): string {
  return `${parts.map(([head, content]) => `--b\r\nContent-Disposition: form-data; ${head}\r\n\r\n${content}\r\n`).join('')}--b--\r\n`
}

/** The failed fields of a validation error, as 'query limit'. */
export function failures({ body }: Result): string[] {
  const { errors } = (body as { details: { errors: { in: string; field: string }[] } }).details
  return errors.map((error) => `${error.in} ${error.field}`)
}
