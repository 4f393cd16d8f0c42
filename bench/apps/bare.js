import { resources, SCHEMA } from './shape.js'

/** The floor: a map, one split, and no framework. */
export const bare = {
  start: ['server.js'],
  files: (handlers) => ({
    'server.js': `import http from 'node:http'
import { z } from 'zod'

const TYPE = 'application/json; charset=utf-8'
function send(res, status, value) {
  const body = JSON.stringify(value)
  res.writeHead(status, { 'content-type': TYPE, 'content-length': Buffer.byteLength(body) }).end(body)
}

const literal = new Map()
const names = new Set(${JSON.stringify(resources(handlers))})
for (const name of names) {
  const schema = ${SCHEMA}
  literal.set('/api/' + name + '/list', (req, res) => send(res, 200, { name, list: true }))
  literal.set('/guarded/' + name, (req, res) => {
    const user = req.headers.authorization
    if (!user) return send(res, 401, { status: 401 })
    const body = JSON.stringify({ name, user, tenant: 'main' })
    res.writeHead(200, { 'x-served-by': 'bench', 'content-type': TYPE, 'content-length': Buffer.byteLength(body) }).end(body)
  })
  literal.set('/api/' + name + '/create', (req, res) => {
    const chunks = []
    req.on('data', (chunk) => chunks.push(chunk)).on('end', () => {
      try {
        send(res, 200, schema.parse(JSON.parse(Buffer.concat(chunks).toString())))
      } catch {
        send(res, 400, { status: 400 })
      }
    })
  })
}

http.createServer((req, res) => {
  const handler = literal.get(req.url)
  if (handler) return handler(req, res)
  const [, api, name, id, items, item] = req.url.split('/')
  if (api === 'api' && names.has(name) && id && !items) send(res, 200, { name, id })
  else if (api === 'api' && names.has(name) && items === 'items' && item) send(res, 200, { name, id, item })
  else send(res, 404, { status: 404, code: 'NOT_FOUND', message: 'Not found' })
}).listen(process.env.PORT, '127.0.0.1')
`,
  }),
}
