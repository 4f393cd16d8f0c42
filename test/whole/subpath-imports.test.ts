import { expect, test, vi } from 'vitest'
import { fixture } from '../support/fixture.ts'
import { PATIENT } from '../support/sources.ts'

const word = (text: string) => `export const word: string = '${text}'`

const FILES = {
  'package.json': JSON.stringify({ name: 'sample', type: 'module', imports: { '#lib/*': './lib/*' } }),
  'lib/word.ts': word('pear'),
  'services/words.ts': `import { defineService } from 'espalier'
    import { word } from '#lib/word.ts'
    export default defineService({ start: () => ({ word }) })`,
  'routes/(group)/[id]/index.ts': `import { word } from '#lib/word.ts'
    import { route } from './$index'
    export const GET = route(({ services }) => [word, services.words.word])`,
  'test/word.test.ts': `import { createApp } from 'espalier/app'
    import { expect, onTestFinished, test } from 'vitest'
    import { word } from '#lib/word.ts'
    test('the word', async () => {
      const app = await createApp()
      onTestFinished(() => app.stop())
      expect(await (await app.request('/1')).json()).toEqual([word, word])
    })`,
}

test("package.json's imports work in the build, in Vitest and in tsc", async () => {
  const app = fixture(FILES)
  await app.build()
  expect(await app.run('tsc')).toMatchObject({ status: 0, output: '' })
  expect(await app.ok('vitest', ['run'])).toContain('1 passed')
  app.remove('lib')
  expect((await (await app.start()).send('GET /1')).body).toEqual(['pear', 'pear'])
})

test('in dev, routes and services follow a save of such a module', async () => {
  const app = fixture(FILES)
  const { send } = await app.dev()
  expect((await send('GET /1')).body).toEqual(['pear', 'pear'])
  app.write({ 'lib/word.ts': word('fig') })
  await vi.waitFor(async () => expect((await send('GET /1')).body).toEqual(['fig', 'fig']), PATIENT)
})
