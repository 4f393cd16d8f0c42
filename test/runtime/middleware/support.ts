import zlib from 'node:zlib'
import { pino } from 'pino'
import type { RawAppOptions } from '../../../server/runtime/app/application.ts'
import type { RequestEvent } from '../../../server/runtime/request/event.ts'
import { ask, type Result } from '../../support/client.ts'
import { memoryApp } from '../../support/memory.ts'

/** An app with this global middleware, a route at `/` and one at `/fail` that throws. */
export async function behind(middleware: unknown, modules: Record<string, object> = {}, options?: RawAppOptions) {
  const app = await memoryApp(
    {
      'middleware/tested.ts': { default: middleware },
      'routes/index.ts': { default: ({ locals }: RequestEvent) => locals },
      'routes/fail.ts': {
        default() {
          throw new Error('broken')
        },
      },
      ...modules,
    },
    options,
  )
  return { app, request: (line: string, headers?: Record<string, string>) => ask(app, line, { headers }) }
}

export function headersOf({ headers }: Result, pattern: RegExp) {
  return Object.fromEntries([...headers].filter(([name]) => pattern.test(name)))
}

/** A middleware that sends what its requests log into `lines`. */
export function recorder() {
  const lines: Record<string, unknown>[] = []
  const log = pino({ base: null, timestamp: false }, { write: (line) => void lines.push(JSON.parse(line)) })
  return { lines, record: (event: RequestEvent) => void (event.log = log) }
}

/** The body, decoded. */
export function textOf({ headers, bytes }: Result) {
  const encoding = headers.get('content-encoding')
  return String(encoding === 'br' ? zlib.brotliDecompressSync(bytes) : encoding ? zlib.gunzipSync(bytes) : bytes)
}
