import { afterAll, expect, test } from 'vitest'
import { Fixture } from '../support/fixture.ts'

const app = new Fixture({
  '.env': 'GREETING=hello',
  'routes/index.ts': "import { route } from './$index'\nexport const GET = route(() => 'served')",
  'args.ts':
    'console.log(JSON.stringify([import.meta.env.DEV, process.env.GREETING, ...process.argv.slice(2)]))\nprocess.exitCode = 7',
  'throws.ts': "interface A {\n  a: 1\n}\n\nthrow new Error('boom')",
  'listens.ts': "import { createApp } from 'espalier/app'\nawait (await createApp()).listen()",
})
afterAll(() => app.dispose())

test('a script gets its arguments and .env, and sets the exit code', async () => {
  const { status, stdout } = await app.run('espalier', [
    'run',
    '--root',
    '.',
    'args.ts',
    '007',
    '--help',
    '--root',
    '--',
    'a b',
  ])
  expect([status, JSON.parse(stdout)]).toEqual([7, [true, 'hello', '007', '--help', '--root', '--', 'a b']])
})

test('an error names the TypeScript line', async () => {
  expect(await app.run('espalier', ['run', 'throws.ts'])).toMatchObject({
    status: 1,
    output: expect.stringMatching(/boom[^]*throws.ts:5/),
  })
})

test('a script that listens keeps running, and loads routes after its last line', async () => {
  const server = await app.listen(() => ['node_modules/espalier/bin/espalier.js', 'run', 'listens.ts'])
  expect((await server.send('GET /')).text).toBe('served')
})
