import { BUN_SERVE, resources, SCHEMA } from './shape.js'

/** The floor: a map, one split, and no framework. */
export const bare = {
  name: '`node:http`',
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
    res.writeHead(200, { 'x-served-by': 'bench', 'cache-control': 'private', 'content-type': TYPE, 'content-length': Buffer.byteLength(body) }).end(body)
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

/** The same floor as a fetch handler. */
export const bareBun = {
  name: '`Bun.serve`',
  runtime: 'bun',
  start: ['server.js'],
  files: (handlers) => ({
    'server.js': `import { z } from 'zod'

const literal = new Map()
const names = new Set(${JSON.stringify(resources(handlers))})
for (const name of names) {
  const schema = ${SCHEMA}
  literal.set('/api/' + name + '/list', () => Response.json({ name, list: true }))
  literal.set('/guarded/' + name, (request) => {
    const user = request.headers.get('authorization')
    if (!user) return Response.json({ status: 401 }, { status: 401 })
    return Response.json({ name, user, tenant: 'main' }, { headers: { 'x-served-by': 'bench', 'cache-control': 'private' } })
  })
  literal.set('/api/' + name + '/create', async (request) => {
    try {
      return Response.json(schema.parse(await request.json()))
    } catch {
      return Response.json({ status: 400 }, { status: 400 })
    }
  })
}

function fetch(request) {
  const { url } = request
  const path = url.slice(url.indexOf('/', 8))
  const handler = literal.get(path)
  if (handler) return handler(request)
  const [, api, name, id, items, item] = path.split('/')
  if (api === 'api' && names.has(name) && id && !items) return Response.json({ name, id })
  if (api === 'api' && names.has(name) && items === 'items' && item) return Response.json({ name, id, item })
  return Response.json({ status: 404, code: 'NOT_FOUND', message: 'Not found' }, { status: 404 })
}
${BUN_SERVE}
`,
  }),
}
