import { BUN_SERVE, resources, SCHEMA } from './shape.js'

const IMPORTS = "import { zValidator } from '@hono/zod-validator'\nimport { Hono } from 'hono'\nimport { z } from 'zod'"

const resource = (name) => `new Hono()
  .get('/list', (c) => c.json({ name: '${name}', list: true }))
  .get('/:id', (c) => c.json({ name: '${name}', id: c.req.param('id') }))
  .get('/:id/items/:item', (c) => c.json({ name: '${name}', id: c.req.param('id'), item: c.req.param('item') }))
  .post('/create', zValidator('json', ${SCHEMA}), (c) => c.json(c.req.valid('json')))`
const guarded = (name) =>
  `.get('/${name}', (c) => c.json({ name: '${name}', user: c.get('user'), tenant: c.get('tenant') }))`
const mounts = (names) => names.map((name) => `\n  .route('/api/${name}', ${name})`).join('')

const app = (handlers) => `${IMPORTS}
${resources(handlers)
  .map((name) => `const ${name} = ${resource(name)}`)
  .join('\n')}
const guarded = new Hono()
  .use((c, next) => { c.header('x-served-by', 'bench'); return next() })
  .use((c, next) => {
    const user = c.req.header('authorization')
    if (!user) return c.json({ status: 401 }, 401)
    c.set('user', user)
    return next()
  })
  .use((c, next) => { c.header('cache-control', 'private'); c.set('tenant', 'main'); return next() })
  ${resources(handlers).map(guarded).join('\n  ')}
const app = new Hono()${mounts(resources(handlers))}
  .route('/guarded', guarded)`

export const honoOnBun = {
  name: 'Hono',
  runtime: 'bun',
  start: ['server.js'],
  files: (handlers) => ({ 'server.js': `${app(handlers)}\nconst { fetch } = app\n${BUN_SERVE}\n` }),
}

export const hono = {
  name: 'Hono',
  oldestNode: 22,
  start: ['server.js'],
  files: (handlers) => ({
    'server.js': `import { serve } from '@hono/node-server'
${app(handlers)}
serve({ fetch: app.fetch, port: Number(process.env.PORT), hostname: '127.0.0.1' })
`,
  }),

  /** The same app in the chained form that Hono's client needs, with calls to it. */
  typedFiles: (handlers, calls) => ({
    'tsconfig.json': JSON.stringify({
      compilerOptions: {
        strict: true,
        noEmit: true,
        skipLibCheck: true,
        module: 'preserve',
        target: 'es2023',
        allowImportingTsExtensions: true,
      },
    }),
    ...Object.fromEntries(
      resources(handlers).map((name) => [`${name}.ts`, `${IMPORTS}\nexport default ${resource(name)}\n`]),
    ),
    'app.ts': `import { Hono } from 'hono'
${resources(handlers)
  .map((name) => `import ${name} from './${name}.ts'`)
  .join('\n')}
const guarded = new Hono<{ Variables: { user: string; tenant: string } }>()
  ${resources(handlers).map(guarded).join('\n  ')}
export const app = new Hono()${mounts(resources(handlers))}
  .route('/guarded', guarded)
`,
    'calls.ts': `import { hc } from 'hono/client'\nimport type { app } from './app.ts'\nconst client = hc<typeof app>('/')
${resources(handlers)
  .slice(0, calls)
  .map(
    (name) =>
      `export const ${name}: string = (await (await client.api.${name}[':id'].$get({ param: { id: '1' } })).json()).id`,
  )
  .join('\n')}
`,
  }),
}
