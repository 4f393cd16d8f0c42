import { resources } from './shape.js'

const routes = (name) => `
app.get('/api/${name}/list', () => ({ name: '${name}', list: true }))
app.get('/api/${name}/:id', ({ params }) => ({ name: '${name}', id: params.id }))
app.get('/api/${name}/:id/items/:item', ({ params }) => ({ name: '${name}', id: params.id, item: params.item }))
app.post('/api/${name}/create', { schema: { body: { type: 'object', required: ['name', 'qty'], properties: { name: { type: 'string', minLength: 1 }, qty: { type: 'integer' } } } } }, ({ body }) => body)`

/** A request id, a line of log, security headers and a check of the origin. */
const STACK = `
await app.register((await import('@fastify/helmet')).default)
app.addHook('onRequest', (request, reply, done) => {
  reply.header('x-request-id', request.id)
  const site = request.headers['sec-fetch-site']
  if (request.method !== 'GET' && site && site !== 'same-origin') reply.code(403).send({ status: 403 })
  else done()
})
app.addHook('onResponse', (request, reply, done) => {
  request.log.info({ method: request.method, path: request.url, route: request.routeOptions.url, status: reply.statusCode, duration: reply.elapsedTime }, 'Request')
  done()
})`

export const fastify = {
  name: 'Fastify',
  start: ['server.js'],
  files: (handlers, { stack } = {}) => ({
    'server.js': `import Fastify from 'fastify'
const app = Fastify(${stack ? '{ logger: true, disableRequestLogging: true, genReqId: () => crypto.randomUUID() }' : ''})
${stack ? STACK : ''}
${resources(handlers).map(routes).join('\n')}
app.register(async (guarded) => {
  guarded.decorateRequest('user', '').decorateRequest('tenant', '')
  guarded.addHook('onRequest', (request, reply, done) => { reply.header('x-served-by', 'bench'); done() })
  guarded.addHook('onRequest', (request, reply, done) => {
    request.user = request.headers.authorization
    if (request.user) done()
    else reply.code(401).send({ status: 401 })
  })
  guarded.addHook('onRequest', (request, reply, done) => { reply.header('cache-control', 'private'); request.tenant = 'main'; done() })
${resources(handlers)
  .map((name) => `  guarded.get('/${name}', ({ user, tenant }) => ({ name: '${name}', user, tenant }))`)
  .join('\n')}
}, { prefix: '/guarded' })
await app.listen({ port: Number(process.env.PORT), host: '127.0.0.1' })
`,
  }),
}
