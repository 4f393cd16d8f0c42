import { BUN_SERVE, resources, SCHEMA, VITE } from './shape.js'

function routeFile(file, source, imports = '') {
  return [
    `routes/${file}.ts`,
    `${imports}import { route } from './$${file.split('/').at(-1)}'\nexport const ${source}\n`,
  ]
}

export const espalier = {
  name: 'Espalier',
  build: [VITE, 'build'],
  start: ['dist/server/index.js'],
  dev: [VITE],
  route: (name, value) => Object.fromEntries([routeFile(name, `GET = route(() => (${JSON.stringify(value)}))`)]),
  files: (handlers, { stack } = {}) => ({
    'vite.config.ts': "import { espalier } from 'espalier/vite'\nexport default { plugins: [espalier()] }\n",
    'tsconfig.json': '{ "extends": "espalier/tsconfig.json" }\n',
    'bun.js': `import { createApp } from './dist/server/app.js'\nconst { fetch } = await createApp()\n${BUN_SERVE}\n`,
    ...(stack && {
      'middleware/stack.ts': `import { csrf, requestId, requestLog, securityHeaders } from 'espalier/middleware'
export default [requestId(), requestLog(), securityHeaders(), csrf()]\n`,
    }),
    'routes/guarded/_middleware.ts': `import { AppError } from 'espalier'
import { middleware } from './$_middleware'
export default [
  middleware((event, next) => { event.res.headers.set('x-served-by', 'bench'); return next() }),
  middleware((event, next) => {
    const user = event.req.headers.get('authorization')
    if (!user) throw AppError.unauthorized()
    return next({ user })
  }),
  middleware((event, next) => { event.res.headers.set('cache-control', 'private'); return next({ tenant: 'main' }) }),
]
`,
    ...Object.fromEntries(
      resources(handlers).flatMap((name) => [
        routeFile(`api/${name}/list`, `GET = route(() => ({ name: '${name}', list: true }))`),
        routeFile(`api/${name}/[id]/index`, `GET = route(({ params }) => ({ name: '${name}', id: params.id }))`),
        routeFile(
          `api/${name}/[id]/items/[item]`,
          `GET = route(({ params }) => ({ name: '${name}', id: params.id, item: params.item }))`,
        ),
        routeFile(
          `api/${name}/create`,
          `POST = route({ body: ${SCHEMA} }, ({ body }) => body)`,
          "import { z } from 'zod'\n",
        ),
        routeFile(
          `guarded/${name}`,
          `GET = route(({ locals }) => ({ name: '${name}', user: locals.user, tenant: locals.tenant }))`,
        ),
      ]),
    ),
  }),

  typedFiles: (handlers, calls) => ({
    ...espalier.files(handlers),
    'calls.ts': `import { createClient } from 'espalier/client'\nconst client = createClient()
${resources(handlers)
  .slice(0, calls)
  .map(
    (name) =>
      `export const ${name}: string = await client.get('/api/${name}/[id]', { params: { id: '1' } }).then((res) => (res.ok ? res.data.id : ''))`,
  )
  .join('\n')}
`,
  }),
}

export const espalierOnBun = { ...espalier, runtime: 'bun', start: ['bun.js'] }
