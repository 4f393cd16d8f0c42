import { afterAll, expect, test } from 'vitest'
import { Fixture } from '../support/fixture.ts'
import { packageOf } from '../support/packages.ts'

/** Node reads these one after another, so the package is half loaded for a while. */
const CHAIN = Array.from({ length: 100 }, (_, i) => [`${i}.js`, `export { value } from './${i + 1}.js'`])
const gives = (name: string) => `import { value } from '${name}'\nexport const GET = () => value`

const app = new Fixture({
  ...packageOf(
    'modern',
    { type: 'module', exports: './0.js' },
    { ...Object.fromEntries(CHAIN), '100.js': "export const value = 'whole'" },
  ),
  ...packageOf('classic', { dependencies: { modern: '*' } }, { 'index.js': "exports.value = require('modern').value" }),
  'routes/a.ts': gives('modern'),
  'routes/b.ts': gives('classic'),
  'routes/y-waits.ts': 'await new Promise(() => {})\nexport const GET = () => 1',
  'routes/z.ts': "export const GET = () => 'not held up'",
})
afterAll(() => app.dispose())

test.each(['dev', 'build'] as const)(
  'in %s, a package may require an ES module that another route is importing, and a route that waits holds up no other',
  async (mode) => {
    const send = await app.serve(mode)
    const answers = await Promise.all([send('GET /a'), send('GET /b')])
    expect(answers.map(({ text }) => text)).toEqual(['whole', 'whole'])
    send('GET /y-waits').catch(() => {})
    expect((await send('GET /z')).text).toBe('not held up')
  },
)
