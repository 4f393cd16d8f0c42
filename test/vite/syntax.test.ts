import { expect, test, vi } from 'vitest'
import { fixture } from '../support/fixture.ts'
import { configOf, packageOf, serverOf } from '../support/packages.ts'
import { PATIENT } from '../support/sources.ts'

const DECORATED = `const named = (target: any) => void (target.label = 'decorated')
  @named class Item {}
  export const GET = () => (Item as any).label`

test('syntax that no runtime has is refused by name, in the build and in dev', async () => {
  const app = fixture({
    'routes/a.ts': DECORATED,
    'routes/b.js': 'class A { accessor n = 1 }\nexport const GET = () => new A().n',
    'routes/fine.ts': "/** @param a */\nexport const GET = () => ' @home, accessor of (?i:x)'",
  })
  const { status, output } = await app.run('vite', ['build'])
  expect([status, output.includes('fine.ts')]).toEqual([1, false])
  expect(output).toContain('routes/a.ts has a decorator')
  expect(output).toContain('routes/b.js has an `accessor` field')
  expect((await (await app.dev()).send('GET /a')).text).toContain('experimentalDecorators')
})

test.each(['dev', 'build'])("in %s, TypeScript's decorators and `using` are compiled away", async (mode) => {
  const app = fixture({
    'tsconfig.json': '{ "extends": "espalier/tsconfig.json", "compilerOptions": { "experimentalDecorators": true } }',
    'routes/a.ts': DECORATED,
    'routes/b.ts': `export function GET() {
      const steps: string[] = []
      { using _ = { [Symbol.dispose]: () => steps.push('disposed') } }
      return steps
    }`,
  })
  const server = await serverOf(app, mode)
  expect([(await server.send('GET /a')).text, (await server.send('GET /b')).body]).toEqual(['decorated', ['disposed']])
})

test('a Node built-in in browser code gets one warning with its chain, through packages too', async () => {
  const app = fixture({
    ...configOf(),
    ...packageOf(
      'hasher',
      { type: 'module' },
      { 'index.js': "export * from './inner.js'", 'inner.js': "import os from 'os'\nexport const hash = () => os" },
    ),
    ...packageOf('careful', { browser: { zlib: false } }, { 'index.js': "exports.zip = () => require('zlib')" }),
    ...packageOf(
      'sharing',
      { type: 'module' },
      {
        'a.js': "export { find as a } from './both.js'",
        'b.js': "export { find as b } from './both.js'",
        'both.js': "import dns from 'node:dns'\nexport const find = () => dns",
      },
    ),
    'lib/read.ts': "import fs from 'node:fs'\nexport const read = () => fs",
    'routes/index.page.tsx': `import { read } from '../lib/read.ts'\nimport { hash } from 'hasher'\nimport { zip } from 'careful'
      import { a } from 'sharing/a.js'\nimport { b } from 'sharing/b.js'
      export default () => <p onClick={() => [read(), hash(), zip(), a(), b()]} />`,
  })
  const flat = (text: string) => text.replace(/\s+/g, ' ')
  const own = 'routes/index.page.tsx imports lib/read.ts imports node:fs'
  const { status, output } = await app.run('vite', ['build'])
  expect([status, /zlib|externalized/.test(output)], output).toEqual([0, false])
  expect(flat(output)).toContain(own)
  expect(flat(output)).toContain(
    'page.tsx imports node_modules/hasher/index.js imports node_modules/hasher/inner.js imports os',
  )

  const server = await app.dev()
  await server.send('GET /')
  await vi.waitFor(() => expect(flat(server.output)).toContain(own), PATIENT)
  for (const chain of ['hasher/index.js imports os', 'sharing/[ab].js imports node:dns'])
    await vi.waitFor(
      () => expect(flat(server.output)).toMatch(new RegExp(`page.tsx imports node_modules/${chain}`)),
      PATIENT,
    )
  expect(server.output).not.toContain('zlib')
})

test("the build names ?path for each of the app's files that looks for its own place, and for no other", async () => {
  const warned = {
    dirname: 'import.meta.dirname',
    url: "new URL('./a.sql', import.meta.url)",
    old: '__dirname',
    taken: '{ const { filename } = import.meta; return filename }',
  }
  const quiet = {
    required: "createRequire(import.meta.url)('node:os')",
    worker: "new Worker(new URL('../lib/work.mjs', import.meta.url))",
    named: "{ const url = new URL('../lib/work.mjs', import.meta.url); return new Worker(url) }",
    text: "['import.meta.url', import.meta.env.MODE] // __dirname",
  }
  const imports = "import { createRequire } from 'node:module'\nimport { Worker } from 'node:worker_threads'"
  const routes = Object.entries({ ...warned, ...quiet }).map(([name, code]) => [
    `routes/${name}.ts`,
    `${imports}\nexport const GET = () => ${code}`,
  ])
  const { output } = await fixture({ ...Object.fromEntries(routes), 'lib/work.mjs': '' }).run('vite', ['build'])
  const named = [...output.matchAll(/routes\/(\w+)\.ts uses .*\?path/g)].map((found) => found[1])
  expect(named.toSorted(), output).toEqual(Object.keys(warned).toSorted())
})
