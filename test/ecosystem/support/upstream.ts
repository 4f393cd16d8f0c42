import { once } from 'node:events'
import http from 'node:http'
import type { AddressInfo } from 'node:net'
import { gzipSync } from 'node:zlib'
import { afterAll, beforeAll } from 'vitest'

const JSON_TYPE = { 'content-type': 'application/json' }
const chunk = (content: string) => `data: ${JSON.stringify({ choices: [{ delta: { content } }] })}\n\n`

/** Stands in, on loopback, for each service that an SDK would call. `received` has the bodies sent to each path. */
export function useUpstream() {
  const received: Record<string, string[]> = {}

  async function answer(req: http.IncomingMessage, res: http.ServerResponse) {
    const path = req.url!.split('?')[0]
    const body = Buffer.concat(await req.toArray()).toString()
    if (body) (received[path] ??= []).push(body)
    switch (`${req.method} ${path}`) {
      case 'POST /echo':
        return res.writeHead(200, JSON_TYPE).end(body)
      case 'GET /gzip':
        return res.writeHead(203, { 'content-encoding': 'gzip', 'content-type': 'text/plain' }).end(gzipSync('pear'))
      case 'POST /v1/customers':
        return res.writeHead(200, JSON_TYPE).end(JSON.stringify(Object.fromEntries(new URLSearchParams(body))))
      case 'POST /chat/completions':
        return res
          .writeHead(200, { 'content-type': 'text/event-stream' })
          .end(`${chunk('pe')}${chunk('ar')}data: [DONE]\n\n`)
      case 'GET /bucket/fruit':
        return res.end(received[path]?.at(-1))
      case 'PUT /bucket/fruit':
      case 'POST /v1/traces':
      case 'POST /v1/metrics':
        return res.end()
      default:
        return res.writeHead(404).end()
    }
  }

  const server = http.createServer((req, res) => void answer(req, res).catch(() => res.destroy()))
  beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'))
  afterAll(() => server.close().closeAllConnections())
  return { url: () => `http://127.0.0.1:${(server.address() as AddressInfo).port}`, received }
}
