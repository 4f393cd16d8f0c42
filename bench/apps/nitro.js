import { resources, SCHEMA, VITE } from './shape.js'

const handler = (body) => `import { defineHandler } from 'nitro'\nexport default defineHandler(${body})\n`
/** Nitro's middleware runs for every request, so its docs have each one test the path. */
const guard = (body) => handler(`(event) => { if (event.url.pathname.startsWith('/guarded/')) { ${body} } }`)

export const nitro = {
  name: 'Nitro',
  oldestNode: 22,
  build: [VITE, 'build'],
  start: ['.output/server/index.mjs'],
  dev: [VITE, '--host', '127.0.0.1'],
  route: (name, value) => ({ [`routes/${name}.get.ts`]: handler(`() => (${JSON.stringify(value)})`) }),
  files: (handlers) => ({
    'vite.config.ts': `import { nitro } from 'nitro/vite'
export default { server: { port: Number(process.env.PORT) }, plugins: [nitro({ serverDir: '.', preset: 'node-server' })] }\n`,
    'middleware/1.ts': guard("event.res.headers.set('x-served-by', 'bench')"),
    'middleware/2.ts': guard(
      "event.context.user = event.req.headers.get('authorization'); if (!event.context.user) return new Response('', { status: 401 })",
    ),
    'middleware/3.ts': guard("event.res.headers.set('cache-control', 'private'); event.context.tenant = 'main'"),
    ...Object.fromEntries(
      resources(handlers).flatMap((name) => [
        [`routes/api/${name}/list.get.ts`, handler(`() => ({ name: '${name}', list: true })`)],
        [
          `routes/api/${name}/[id]/index.get.ts`,
          handler(`({ context: { params } }) => ({ name: '${name}', id: params.id })`),
        ],
        [
          `routes/api/${name}/[id]/items/[item].get.ts`,
          handler(`({ context: { params } }) => ({ name: '${name}', id: params.id, item: params.item })`),
        ],
        [
          `routes/api/${name}/create.post.ts`,
          `import { readValidatedBody } from 'nitro/h3'\nimport { z } from 'zod'\nconst schema = ${SCHEMA}\n${handler('(event) => readValidatedBody(event, schema)')}`,
        ],
        [
          `routes/guarded/${name}.get.ts`,
          handler(`({ context }) => ({ name: '${name}', user: context.user, tenant: context.tenant })`),
        ],
      ]),
    ),
  }),
}
