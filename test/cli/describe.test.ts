import fs from 'node:fs'
import { afterAll, describe, expect, test } from 'vitest'
import { Fixture, fixture } from '../support/fixture.ts'

const OK = 'export const GET = () => 1'
const PASS = 'export default () => {}'
const service = (needs = '') => `import { defineService } from 'espalier'
  ${needs && `import ${needs} from './${needs}.ts'`}
  export default defineService({ needs: { ${needs} }, start: () => console.error('STARTED') })`

describe('an app whose modules are noisy', () => {
  const app = new Fixture(
    {
      '.env': 'GREETING=hello',
      'config/default.yaml': 'name: Orchard\nserver:\n  trailing_slash: redirect',
      'config/schema.ts': "import { z } from 'zod'\nexport default z.object({ secret: z.string() })",
      'config/load.ts': "export default () => console.error('STARTED')",
      'middleware/log.ts': PASS,
      'services/db.ts': service(),
      'services/notes.ts': service('db'),
      'routes/about.page.tsx': 'export default () => null',
      'routes/表.post.ts': PASS,
      'routes/doc.ts': `import { openapi } from 'espalier'
        const serve = openapi({ version: '3' })
        export const GET = (event) => serve(event)`,
      'routes/api/_middleware.ts': PASS,
      'routes/api/_fallback.ts': PASS,
      'routes/api/[id].ts': `import fs from 'node:fs'
        import { z } from 'zod'
        import { route } from './$[id]'
        console.log('noise'); fs.writeSync(1, 'raw noise\\n'); setInterval(() => {}, 1000)
        export const PUT = route({ summary: process.env.GREETING.repeat(100_000), body: z.object({}) }, () => console.error('STARTED'))
        export default () => 1`,
    },
    "my app's [1] (x)",
  )
  afterAll(() => app.dispose())

  const run = async (...args: string[]) => {
    const result = await app.run('espalier', args, { NO_COLOR: '' })
    expect(result.status, result.output).toBe(0)
    expect(result.output).not.toContain('STARTED')
    return result
  }

  test('routes --json is clean and has the whole shape', async () => {
    const outer = ['middleware/log.ts']
    const inner = [...outer, 'routes/api/_middleware.ts']
    expect(JSON.parse((await run('routes', '--json')).stdout)).toEqual({
      version: 1,
      routes: [
        {
          kind: 'route',
          path: '/about',
          file: 'routes/about.page.tsx',
          methods: ['GET'],
          params: [],
          middleware: outer,
        },
        {
          kind: 'fallback',
          path: '/api',
          file: 'routes/api/_fallback.ts',
          methods: ['*'],
          params: [],
          middleware: inner,
        },
        {
          kind: 'route',
          path: '/api/[id]',
          file: 'routes/api/[id].ts',
          methods: ['PUT', '*'],
          params: ['id'],
          middleware: inner,
        },
        { kind: 'route', path: '/doc', file: 'routes/doc.ts', methods: ['GET'], params: [], middleware: outer },
        { kind: 'route', path: '/表', file: 'routes/表.post.ts', methods: ['POST'], params: [], middleware: outer },
      ],
      services: [
        { name: 'db', file: 'services/db.ts', needs: [] },
        { name: 'notes', file: 'services/notes.ts', needs: ['db'] },
      ],
    })
  })

  test('the table is aligned and plain, and --without takes any spelling', async () => {
    const { stdout } = await run('routes', '--without', '.\\routes\\api\\_middleware.ts')
    expect(stdout.split('\n').slice(0, 5)).toEqual([
      'METHODS  PATH    FILE                   MIDDLEWARE IN',
      'GET      /about  routes/about.page.tsx',
      'GET      /doc    routes/doc.ts',
      'POST     /表     routes/表.post.ts',
      '',
    ])
  })

  test('--without refuses a file that is no middleware', async () => {
    const { status, output, stdout } = await app.run('espalier', ['routes', '--without', 'routes/api/middleware.ts'])
    expect([status, stdout]).toEqual([1, ''])
    expect(output).toContain('Did you mean routes/api/_middleware.ts?')
  })

  test('--tree shows the folders, from another folder too', async () => {
    const { stdout } = await run('routes', '--tree', '--root', 'routes/..')
    expect(stdout).toMatch(
      /└─ api\/\n {3}├─ _middleware.ts +middleware\n(.*\n)? {3}.─ \[id\].ts +PUT \* +\/api\/\[id\]/,
    )
  })

  test('explain reads trailing_slash although a secret is missing', async () => {
    const { stdout, output } = await run('explain', '--json', 'get', 'http://localhost/doc/?a=1')
    expect(JSON.parse(stdout)).toMatchObject({ outcome: 'redirect', file: null, detail: '308 to /doc?a=1' })
    expect(output).toMatch(/Warning[^]*secret/)
    expect((await run('explain', '/api/7')).stdout).toMatch(
      /File +routes\/api\/\[id\].ts\nParams +id = "7"[^]*Rejected +routes\/api\/_fallback.ts/,
    )
  })

  test('openapi prints, whole, the document that the app serves', async () => {
    const printed = JSON.parse((await run('openapi')).stdout)
    expect(printed.info).toEqual({ title: 'Orchard', version: '3' })
    const env = { APP_SECRET: 'x' }
    for (const server of [await app.dev(env), await (await app.build()).start(env)])
      expect((await server.send('GET /doc')).body).toEqual(printed)
  })
})

test('modules that do not load are named, and only openapi holds back the rest', async () => {
  const app = fixture({
    'config/default.yaml': 'server: [',
    'routes/fine.ts': `void Promise.reject(new Error('late'))\n${OK}`,
    'routes/exits.ts': `process.exit(0)\n${OK}`,
    'routes/(broken)/_middleware.ts': 'export default 1',
    'routes/(broken)/guarded.ts': OK,
    'routes/syntax.ts': 'export const GET = (',
    'routes/throws.ts': `\nthrow new Error('no key')\n${OK}`,
  })
  const [routes, openapi, explain, fine] = await Promise.all(
    ['routes --json', 'openapi', 'explain GET /throws', 'explain GET /fine'].map((line) =>
      app.run('espalier', line.split(' ')),
    ),
  )
  expect([routes.status, openapi.status, explain.status, fine.status]).toEqual([1, 1, 1, 0])
  expect(JSON.parse(routes.stdout).routes.map(({ methods }: { methods: string[] }) => methods)).toEqual([
    [],
    ['GET'],
    ['GET'],
    [],
    [],
  ])
  for (const { output } of [routes, openapi])
    for (const name of ['exits', 'syntax', 'throws']) expect(output).toContain(`routes/${name}.ts failed to load`)
  expect(routes.output).toContain('_middleware.ts exports a middleware that is not a function')
  expect(openapi.stdout).toBe('')
  expect(explain.output).toContain('at routes/throws.ts:2')
})

test('routes --tree and explain show layouts and their data files', async () => {
  const app = fixture({
    'routes/_layout.tsx': PASS,
    'routes/shop/_layout.tsx': PASS,
    'routes/shop/_layout.ts': OK,
    'routes/shop/index.page.tsx': PASS,
  })
  const run = (line: string) => app.ok('espalier', line.split(' '), { NO_COLOR: '1' })
  expect(await run('routes --tree')).toMatch(/_layout\.ts +layout data\n.*_layout\.tsx +layout\n/)
  expect(await run('explain /shop')).toMatch(
    /Layouts +routes\/_layout\.tsx\n +routes\/shop\/_layout\.tsx +data: routes\/shop\/_layout\.ts\n/,
  )
})

test('a refused tree exits 1 with its problems', async () => {
  const app = fixture({ 'routes/a.ts': OK, 'routes/a/index.ts': OK })
  for (const command of ['routes', 'sync']) {
    const { status, output, stdout } = await app.run('espalier', [command])
    expect([status, stdout]).toEqual([1, ''])
    expect(output).toMatch(/1 problem[^]*routes\/a\/index.ts[^]*Fix:/)
  }
})

test('odd names, links and folders outside the app all load', async () => {
  const names = ['%5Fmatrix/x', '100%', 'a b', "it's", 'caf\u00e9', '.well-known/x', 'a%3Fb', '[[...all]]']
  const route = (name: string) =>
    `import { route } from "./$${name.split('/').at(-1)}"\nexport const PUT = route(() => 1)`
  const app = fixture({
    ...Object.fromEntries(names.map((name) => [`../outside/${name}.ts`, route(name)])),
    'shared/linked.ts': route('linked'),
    'vite.config.ts':
      "import { espalier } from 'espalier/vite'\nexport default { plugins: [espalier({ routes: '../outside' })] }",
  })
  fs.symlinkSync(app.path('shared'), app.path('../outside/link'), 'junction')
  fs.symlinkSync(app.path('node_modules'), app.path('../node_modules'), 'junction')
  const { routes } = JSON.parse(await app.ok('espalier', ['routes', '--json']))
  expect(routes.map(({ methods }: { methods: string[] }) => methods.join())).toEqual(Array(10).fill('PUT'))
})
