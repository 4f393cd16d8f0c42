import fs from 'node:fs'
import path from 'node:path'
import { afterAll, expect, test, vi } from 'vitest'
import { Fixture, fixture } from '../support/fixture.ts'
import { configOf, packageOf, serverOf } from '../support/packages.ts'
import { PATIENT } from '../support/sources.ts'

const app = new Fixture({
  'package.json': '{ "type": "module", "dependencies": { "helper": "1" } }',
  'tsconfig.json': '{ "extends": "espalier/tsconfig.json", "compilerOptions": { "paths": { "~/*": ["./db/*"] } } }',
  ...packageOf('helper', {}, { 'index.js': "module.exports = 'helped'", 'fonts/a.ttf': 'font' }),
  'db/steps/1.sql': 'PRIVATE',
  'db/steps/more/2.mjs': "export { default } from 'helper'",
  'db/steps/.env': 'SECRET',
  'db/steps/more/.env.production': 'SECRET',
  'db/steps/local.yaml': 'SECRET',
  'mail/wel come%.css': 'PRIVATE',
  '../shared/terms.txt': 'terms',
  'routes/index.ts': `import fs from 'node:fs'
    import { pathToFileURL } from 'node:url'
    import steps from '../db/steps?path'
    import aliased from '~/steps?path'
    import mail from '../mail/wel come%.css?path'
    import terms from '../../shared/terms.txt?path'
    import fonts from 'helper/fonts?path'
    const read = (file: string) => fs.readFileSync(file, 'utf8')
    export const GET = async () => ({
      steps,
      isSame: steps === aliased,
      texts: [steps + '/1.sql', mail, terms, fonts + '/a.ttf'].map(read),
      step: (await import(/* @vite-ignore */ pathToFileURL(steps + '/more/2.mjs').href)).default,
    })`,
})
afterAll(() => app.dispose())

test.each(['dev', 'build'])('in %s, ?path gives files and folders, and none is served', async (mode) => {
  const server = await serverOf(app, mode)
  const { body } = await server.send('GET /')
  expect(body).toEqual({
    steps: mode === 'dev' ? app.path('db/steps') : path.join(app.home, 'alone/server/files/db/steps'),
    isSame: true,
    texts: ['PRIVATE', 'PRIVATE', 'terms', 'font'],
    step: 'helped',
  })
  for (const url of ['/db/steps/1.sql', '/_espalier/db/steps/1.sql?raw', '/_espalier/mail/wel%20come%25.css'])
    expect((await server.send(`GET ${url}`)).status).toBe(404)
  if (mode === 'build') expect(fs.readdirSync(body.steps, { recursive: true }).length, '1.sql, more and 2.mjs').toBe(3)
})

test('?path is a string to TypeScript', async () => {
  const typed = fixture({
    'routes/index.ts': `import here from '.?path'
      // @ts-expect-error
      export const GET = (): number => here`,
  })
  await typed.ok('espalier', ['sync'])
  expect(await typed.run('tsc')).toMatchObject({ status: 0 })
})

test.each([
  ['routes/a.ts', '../gone', "routes/a.ts imports '../gone?path', but there is no such file"],
  ['routes/a.ts', '../.env', 'never copied into a build'],
  ['routes/a.ts', '../config/local.json', 'never copied into a build'],
  ['routes/a.page.tsx', '../package.json', 'Browser code imports ../package.json?path'],
])('in %s, %s?path fails the build', async (file, target, message) => {
  const code = `import file from '${target}?path'\nexport default () => file`
  expect(
    await fixture({ ...configOf(), '.env': '', 'config/local.json': '{}', [file]: code }).run('vite', ['build']),
  ).toMatchObject({
    status: 1,
    output: expect.stringContaining(message),
  })
})

test('in dev, making the missing folder mends its import', async () => {
  const late = fixture({ 'routes/index.ts': "import dir from '../later?path'\nexport const GET = () => dir" })
  const server = await late.dev()
  expect((await server.send('GET /')).status).toBe(500)
  late.write({ 'later/1.sql': '' })
  await vi.waitFor(async () => expect((await server.send('GET /')).text).toBe(late.path('later')), PATIENT)
})
