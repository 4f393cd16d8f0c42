// Answers each request through `app.fetch`, so that the app itself sees no socket.
import { createApp } from 'espalier/app'
import http from 'node:http'

const app = await createApp()

async function relay(req: http.IncomingMessage, res: http.ServerResponse) {
  const body = Buffer.concat(await req.toArray())
  const headers = req.headers as Record<string, string>
  const response = await app.request(req.url!, {
    method: req.method,
    headers,
    body: body.length > 0 ? body : undefined,
  })
  const bytes = Buffer.from(await response.arrayBuffer())
  res.writeHead(response.status, [...response.headers].flat()).end(bytes)
}

http.createServer((req, res) => void relay(req, res)).listen(Number(process.env.PORT), '127.0.0.1')
