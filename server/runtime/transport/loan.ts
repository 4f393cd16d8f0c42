import { ServerResponse, type IncomingMessage } from 'node:http'
import type { ServerRequest } from 'srvx'
import type { RequestEvent } from '../request/event.ts'
import { addsUp } from '../request/header-list.ts'
import type { Served } from './dispatch.ts'

export type Runtime = NonNullable<ServerRequest['runtime']>

export interface NodePair {
  req: IncomingMessage
  res: ServerResponse
}

const OWN = Symbol('espalier.runtime')
const { write: ownWrite } = ServerResponse.prototype

/** `event.runtime`. Its `node` is made only when asked for, since lending costs every shortcut. */
export function runtimeOver(base: Runtime, node: () => NodePair | undefined): Runtime {
  const runtime = Object.create(Object.prototype, Object.getOwnPropertyDescriptors(base)) as Runtime
  return Object.defineProperties(runtime, { node: { get: node, configurable: true }, [OWN]: { value: true } })
}

/** Whether a request was made inside another, as by h3's `fetchWithEvent`, which passes on its `runtime`. */
export function isInner({ runtime }: ServerRequest): boolean {
  return runtime !== undefined && OWN in runtime
}

/**
 * Readies a response for other code to write, as Node middleware may: staged headers still reach the client, and a stop
 * still waits. Resolves when the head has been written, or the client has left.
 */
export function lend(core: Served, event: RequestEvent, res: ServerResponse): Promise<void> {
  const { writeHead } = res
  keepHeadLatin1(res)
  const release = core.traffic.open({
    get endless() {
      return sendsEvents(res)
    },
    close() {
      if (this.endless && !res.writableNeedDrain) res.end()
      else if (res.headersSent) res.destroy()
    },
  })

  return new Promise((resolve) => {
    const onClose = (): void => resolve(release())
    if (res.destroyed) onClose()
    else res.once('close', onClose)

    const lentWriteHead = (status: number, ...rest: unknown[]): ServerResponse => {
      if (res.headersSent && event.interruption) return res
      const text = typeof rest[0] === 'string' ? [rest[0]] : []
      if (!res.headersSent) {
        setAll(res, text.length > 0 ? rest[1] : (rest[1] ?? rest[0]))
        for (const [name, value] of event.isAnswered ? [] : (event.staged?.headers ?? [])) {
          if (addsUp(name) || !res.hasHeader(name)) res.appendHeader(name, value)
        }
      }
      if (event.interruption) ignoreLateWrites(res)
      resolve()
      return Reflect.apply(writeHead, res, [status, ...text]) as ServerResponse
    }
    res.writeHead = lentWriteHead
  })
}

/** Node sends the head in the encoding of the text that follows it, and a header's must be Latin-1. */
function keepHeadLatin1(res: ServerResponse): void {
  const { write, end, flushHeaders } = res
  const asBytes = ([chunk, ...rest]: unknown[]): unknown[] => {
    const encoding = typeof rest[0] === 'string' ? (rest[0] as BufferEncoding) : undefined
    return [chunk && typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk, ...rest]
  }
  res.write = (...args: unknown[]) => Reflect.apply(write, res, asBytes(args)) as boolean
  res.end = (...args: unknown[]) => Reflect.apply(end, res, asBytes(args)) as ServerResponse
  res.flushHeaders = () => flushHead(res, flushHeaders)
}

export function flushHead(res: ServerResponse, flushHeaders: () => void = res.flushHeaders): void {
  // On some releases of Node, `flushHeaders` sends the head as UTF-8.
  if (res instanceof ServerResponse && !res.destroyed && !res.writableEnded)
    Reflect.apply(ownWrite, res, ['', 'latin1'])
  flushHeaders.call(res)
}

/** A Node handler that was given up still answers, from some callback where a throw would end the process. */
function ignoreLateWrites(res: ServerResponse): void {
  res.on('error', () => {})
  for (const name of ['setHeader', 'setHeaders', 'appendHeader', 'removeHeader'] as const) {
    const change = res[name]
    res[name] = (...args: unknown[]) => (res.headersSent ? res : (Reflect.apply(change, res, args) as ServerResponse))
  }
}

export function sendsEvents(res: ServerResponse): boolean {
  return res.headersSent && String(res.getHeader('content-type')).startsWith('text/event-stream')
}

/** Sets headers that are in any of the forms that `writeHead` takes. */
function setAll(res: ServerResponse, headers: unknown): void {
  const flat = (Array.isArray(headers) ? headers : Object.entries(headers ?? {})) as unknown[]
  const list = Array.isArray(flat[0]) ? flat.flat() : flat
  const seen = new Set<string>()
  for (let i = 0; i < list.length; i += 2) {
    const [name, value] = [list[i] as string, list[i + 1] as string]
    if (seen.has(name.toLowerCase())) res.appendHeader(name, value)
    else res.setHeader(name, value)
    seen.add(name.toLowerCase())
  }
}
