import fs from 'node:fs'
import { expect, test } from 'vitest'
import { fixture } from '../support/fixture.ts'
import { configOf, packageOf } from '../support/packages.ts'
import { JOURNAL, journalOf, serviceSource } from '../support/sources.ts'

test('a sound build passes with the variables of .env, starts nothing, and leaves nothing behind', async () => {
  const app = fixture({
    ...JOURNAL,
    ...configOf("build: { outDir: 'out' }"),
    '.env': 'KEY=1',
    '../tmp/keep': '',
    'services/db.ts': serviceSource('db', { body: "console.log('STARTED')" }),
    'routes/index.ts':
      "if (!process.env.KEY) throw new Error('no key')\nsetInterval(() => {}, 1000)\nexport const GET = () => 1",
  })
  expect(await app.run('espalier', ['check'])).toMatchObject({
    status: 1,
    output: expect.stringContaining('Run `vite build` first'),
  })
  await app.build()
  const tmp = app.path('../tmp')
  const { status, output } = await app.run('espalier', ['check'], { TMPDIR: tmp, TEMP: tmp })
  expect([status, output]).toEqual([0, expect.stringMatching(/^Loaded 2 modules from a copy of out.\n$/)])
  expect([journalOf(app), fs.readdirSync(tmp).filter((name) => name.startsWith('espalier'))]).toEqual([[], []])
})

test('every kind of module that fails away from the project is listed by its source name', async () => {
  const fails = "throw new Error('on loading')\n"
  const faults = {
    'lifecycle.ts': `${fails}export const onStart = () => {}`,
    'middleware/exits.ts': 'process.exit(0)\nexport default () => {}',
    'routes/_layout.tsx': `${fails}export default () => null`,
    'routes/a.page.tsx': 'window.name = ""\nexport default () => null',
    'routes/hidden.ts': `import { createRequire } from 'node:module'
      createRequire(import.meta.url)(['hid', 'den'].join(''))\nexport const GET = () => 1`,
    'services/db.ts': "import fs from 'node:fs'\nexport default fs.readFileSync('schema.sql')",
  }
  const app = await fixture({
    ...configOf(),
    ...packageOf('hidden', {}, { 'index.js': '' }),
    ...faults,
    'schema.sql': '',
    'routes/fine.ts': 'export const GET = () => 1',
  }).build()
  const { status, stdout } = await app.run('espalier', ['check', 'dist'], { NODE_PATH: app.path('node_modules') })
  expect([status, stdout.match(/^\S+$/gm)]).toEqual([1, Object.keys(faults)])
  expect(stdout).toContain("routes/hidden.ts\n  Cannot find module 'hidden'")
})
