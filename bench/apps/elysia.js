import { resources } from './shape.js'

const routes = (name) => `
app.get('/api/${name}/list', () => ({ name: '${name}', list: true }))
app.get('/api/${name}/:id', ({ params }) => ({ name: '${name}', id: params.id }))
app.get('/api/${name}/:id/items/:item', ({ params }) => ({ name: '${name}', id: params.id, item: params.item }))
app.post('/api/${name}/create', ({ body }) => body, { body: t.Object({ name: t.String({ minLength: 1 }), qty: t.Integer() }) })`

export const elysia = {
  name: 'Elysia',
  runtime: 'bun',
  start: ['server.js'],
  invalidStatus: 422,
  files: (handlers) => ({
    'server.js': `import { Elysia, t } from 'elysia'
const app = new Elysia()
${resources(handlers).map(routes).join('\n')}
const guarded = new Elysia({ prefix: '/guarded' })
  .onTransform(({ set }) => { set.headers['x-served-by'] = 'bench' })
  .derive(({ request, status }) => {
    const user = request.headers.get('authorization')
    return user ? { user } : status(401)
  })
  .derive(({ set }) => { set.headers['cache-control'] = 'private'; return { tenant: 'main' } })
${resources(handlers)
  .map((name) => `guarded.get('/${name}', ({ user, tenant }) => ({ name: '${name}', user, tenant }))`)
  .join('\n')}
app.use(guarded).listen({ port: Number(process.env.PORT), hostname: '127.0.0.1' })
`,
  }),
}
