import { once } from 'node:events'
import fs from 'node:fs'
import path from 'node:path'
import { expect, test, vi } from 'vitest'
import WebSocket from 'ws'
import { fixture } from '../support/fixture.ts'
import { packageOf } from '../support/packages.ts'
import { PATIENT } from '../support/sources.ts'

test('dist runs alone: add-ons, data files and two versions of a package come along, and no secret does', async () => {
  const app = fixture({
    ...packageOf(
      'reader',
      { dependencies: { shared: '2' } },
      {
        'index.js': `module.exports = [require('shared'), require('fs').readFileSync(__dirname + '/data.txt', 'utf8')]`,
        'data.txt': 'from a file',
      },
    ),
    ...packageOf('reader/node_modules/shared', {}, { 'index.js': 'module.exports = 2' }),
    ...packageOf('shared', { type: 'module' }, { 'index.js': 'export default 1' }),
    '.env': 'WORD=SECRET',
    'config/default.yaml': 'name: shipped',
    'config/local.yml': 'name: SECRET',
    'public/a.txt': 'a',
    'routes/index.ts': `import Database from 'libsql'
      import reader from 'reader'
      import shared from 'shared'
      import fs from 'node:fs'
      if (process.env.WORD === 'SECRET'.toLowerCase()) fs.writeFileSync('ran', '')
      export const GET = ({ config }) => [new Database(':memory:').prepare('select 3 as n').get().n, reader, shared, config.name, process.env.WORD]`,
    'dist/server/stale.js': '',
  })
  expect(await app.ok('vite', ['build'], { WORD: 'secret' })).toMatch(/Built 1 route, 1 public file, \d+ packages/)
  expect([fs.existsSync(app.path('ran')), fs.existsSync(app.path('dist/server/stale.js'))]).toEqual([false, false])
  expect(fs.readdirSync(app.path('dist/config'))).toEqual(['default.yaml'])

  const moved = path.join(app.home, 'else where')
  fs.renameSync(app.path('dist'), moved)
  fs.writeFileSync(path.join(app.home, '.env'), 'WORD=at-run-time')
  app.remove('.')
  const server = await app.listen(() => [path.join(moved, 'server/index.js')], {}, app.home)
  expect((await server.send('GET /')).body).toEqual([3, [2, 'from a file'], 1, 'shipped', 'at-run-time'])
  expect((await server.send('GET /a.txt')).text).toBe('a')
})

test('packages mean the same files in dist as in dev, whatever finds them', async () => {
  const forms = { 'node.js': "module.exports = 'node'", 'bundler.mjs': "export default 'bundler'" }
  const app = fixture({
    'package.json': '{ "type": "module", "dependencies": { "named": "1", "unused": "1" } }',
    ...packageOf('conditions', { exports: { module: './bundler.mjs', default: './node.js' } }, forms),
    ...packageOf('fields', { main: 'node.js', module: 'bundler.mjs' }, forms),
    ...packageOf('named', { main: 'node.js' }, forms),
    ...packageOf('unused', { main: 'node.js' }, forms),
    ...packageOf(
      'addition',
      { type: 'module', peerDependencies: { espalier: '*' } },
      { 'index.js': "import { reply } from 'espalier'\nexport const made = (body) => reply(201, body)" },
    ),
    'lib/worker.mjs': "import { parentPort } from 'node:worker_threads'\nparentPort.postMessage('worker')",
    'lib/key.pem': 'SECRET',
    'routes/key.ts': "export const GET = () => new URL('../lib/key.pem', import.meta.url).protocol",
    'routes/index.ts': `import { once } from 'node:events'
      import { createRequire } from 'node:module'
      import { Worker } from 'node:worker_threads'
      import { made } from 'addition'
      import a from 'conditions'
      import b from 'fields'
      import c from 'fields/node'
      const worker = () => once(new Worker(new URL('../lib/worker.mjs', import.meta.url)), 'message')
      export const GET = async () => made([a, b, c, createRequire(import.meta.url)('named'), ...(await worker())])`,
  })
  expect(await app.run('vite', ['build'])).toMatchObject({
    status: 0,
    output: expect.stringContaining('routes/key.ts uses import.meta.url'),
  })
  expect(fs.readdirSync(app.path('dist/server/node_modules'))).toEqual(['conditions', 'fields', 'named'])
  app.remove('node_modules')
  app.remove('lib')
  expect(await (await app.start()).send('GET /')).toMatchObject({
    status: 201,
    body: ['node', 'node', 'node', 'node', 'worker'],
  })
})

// With a top-level await anywhere, the bundler keeps a small file for each route besides.
test.each([
  ['', 50],
  ['await', 200],
])("a large app's routes share files, and each still loads and fails by itself %s", async (keyword, files) => {
  const many = Array.from({ length: 150 }, (_, i) => [
    `routes/m${i}.ts`,
    `class Item {}\nexport const GET = () => [${i}, Item.name]`,
  ])
  const app = fixture({
    ...Object.fromEntries(many),
    'lib/late.ts': `export const late = ${keyword} process.env.APP_NAME`,
    'lib/broken.ts': "export const value = 1\nthrow new Error('in a helper')",
    '.env': 'APP_NAME=from-env',
    'routes/a.ts':
      "import { late } from '../lib/late.ts'\nimport { GET as first } from './m0.ts'\nexport const GET = () => [late, first()]",
    'routes/b.ts': "import { value } from '../lib/broken.ts'\nexport const GET = () => value",
    'routes/c.ts': "import { value } from '../lib/broken.ts'\nexport const GET = () => value",
    'routes/d.ts': "import Database from 'libsql'\n\nexport function GET() {\n  throw new Error(typeof Database)\n}",
  })
  const server = await (await app.build()).start()
  expect(fs.readdirSync(app.path('dist/server/chunks')).length).toBeLessThan(files)
  for (const i of [0, 75, 149]) expect((await server.send(`GET /m${i}`)).body).toEqual([i, 'Item'])
  expect((await server.send('GET /a')).body).toEqual(['from-env', [0, 'Item']])
  for (const name of ['b', 'c', 'd']) expect((await server.send(`GET /${name}`)).status).toBe(500)
  await vi.waitFor(
    () =>
      expect(server.output).toMatch(
        /routes\/c\.ts failed to load: in a helper[^]*routes\/d\.ts:4|routes\/d\.ts:4[^]*routes\/c\.ts failed/,
      ),
    PATIENT,
  )
})

test('in a large app, a shared limiter has one name whichever route imports it first', async () => {
  const limited = `import { limit } from '../lib/limit.ts'\nimport { route } from 'espalier'\nexport const GET = route({ use: [limit] }, () => globalThis.key)`
  const app = await fixture({
    ...Object.fromEntries(Array.from({ length: 101 }, (_, i) => [`routes/m${i}.ts`, 'export const GET = () => 1'])),
    'lib/limit.ts': `import { rateLimit, redisStore } from 'espalier/middleware'
      const client = { status: 'ready', eval: async (_, __, key) => ((globalThis.key = { key }), [1, 1000]) }
      export const limit = rateLimit({ limit: 9, window: 1, store: redisStore(client) })`,
    'routes/a.ts': limited,
    'routes/z.ts': limited,
    'host.mjs': `import { createApp } from './dist/server/app.js'
      console.log(await (await (await createApp()).request(process.argv[2])).text())`,
  }).build()
  const [a, z] = await Promise.all(['/a', '/z'].map((first) => app.node(['host.mjs', first])))
  expect(a.stdout).toContain('rate-limit:')
  expect(z.stdout).toBe(a.stdout)
})

test('WebSockets work in the build, and only a public file is looked for on disk', async () => {
  const app = fixture({
    'public/a.txt': 'a',
    'spy.mjs': `import fs from 'node:fs'\nconst { stat } = fs.promises\nfs.promises.stat = (file) => (console.log('stat', file), stat(file))`,
    'routes/ws.ts': `import { defineWebSocketHandler } from 'h3'\nexport const GET = defineWebSocketHandler({ open: (peer) => peer.send('hello') })`,
  })
  const server = await (await app.build()).listen(() => ['--import', './spy.mjs', 'dist/server/index.js'])
  expect(String((await once(new WebSocket(`${server.url}/ws`), 'message'))[0])).toBe('hello')
  expect([(await server.send('GET /b.txt')).status, (await server.send('GET /a.txt')).status]).toEqual([404, 200])
  expect(await server.kill('SIGTERM')).toBe(0)
  expect(server.stdout.match(/^stat .*/gm)).toEqual([expect.stringMatching(/a\.txt$/)])
})

test('vite preview serves the build, and app.js gives it to another host', async () => {
  const app = fixture({
    'vite.config.ts': `import { espalier } from 'espalier/vite'\nexport default { build: { outDir: 'out' }, plugins: [espalier({ routes: 'src/http' })] }`,
    'src/http/index.ts': 'export const GET = (event) => [event.route.file, event.config.environment]',
    'host.mjs': `import { createApp } from './out/server/app.js'
      const { fetch, stop } = await createApp()
      console.log(await (await fetch(new Request('http://localhost/'))).text())
      await stop()`,
  })
  expect((await app.run('vite', ['preview'])).output).toContain('Run `vite build` first')
  await app.build()
  const expected = ['src/http/index.ts', 'production']
  expect(JSON.parse((await app.node(['host.mjs'])).stdout)).toEqual(expected)
  expect((await (await app.preview()).send('GET /')).body).toEqual(expected)
})

test('every file that lacks its export fails the build by name', async () => {
  const faults = {
    'routes/lower.ts': 'export const get = () => 1',
    'routes/types.ts': 'export type GET = 1',
    'routes/a.get.ts': 'export const POST = () => 1',
    'routes/b.get.ts': 'export const GET = () => 1\nexport default GET',
    'routes/starred.ts': "export * from './_lib/none.ts'",
    'routes/_fallback.ts': 'export const GET = () => 1',
    'middleware/guard.ts': 'export const guard = () => {}',
    'services/db.ts': 'export const db = 1',
    'routes/lone/_layout.ts': 'export const GET = () => 1',
    'routes/posts/_layout.ts': 'export const GET = () => 1\nexport const POST = GET',
  }
  const fine = {
    'routes/posts/_layout.tsx': 'export default () => null',
    'routes/fine.ts': "export * from './_lib/some'",
    'routes/_lib/some.ts': 'export const GET = () => 1',
    'routes/_lib/none.ts': 'export const x = 1',
  }
  const { status, output } = await fixture({ ...faults, ...fine }).run('vite', ['build'])
  expect([status, Object.keys(faults).filter((file) => !output.includes(file)), output.includes('fine.ts')]).toEqual([
    1,
    [],
    false,
  ])
})

test("another file's ./$name fails the build, and gives the right one", async () => {
  const app = fixture({ 'routes/[id].get.ts': "import { route } from './$old'\nexport default route(() => 1)" })
  expect(await app.run('vite', ['build'])).toMatchObject({
    status: 1,
    output: expect.stringContaining("'./$[id].get'"),
  })
})

test("an outDir that holds the app's files is refused, and they are left alone", async () => {
  const app = fixture({ 'routes/index.ts': 'export const GET = () => 1', 'public/a.txt': 'mine' })
  expect((await app.run('vite', ['build', '--outDir', '.'])).status).toBe(1)
  expect(app.read('public/a.txt')).toBe('mine')
})
