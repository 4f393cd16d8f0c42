import fs from 'node:fs'
import { expect, test } from 'vitest'
import { fixture } from '../support/fixture.ts'

const source = (name: string) =>
  [
    `\uFEFF// é😀 import { route } from './$old'`,
    `import { route } from "./$${name}"`,
    `export type { PageProps } from './$${name}'`,
    `type Own = import('./$${name}').Own`,
    "import real from './$real'",
    'const text = `from \'./$old\'` + "./$old"',
    'export const GET = route(() => text + real)',
  ].join('\r\n')

test('sync points out wrong imports, and --fix mends those alone', async () => {
  const latin = (name: string) => Buffer.from(`// caf\xe9\nimport './$${name}'`, 'latin1')
  const app = fixture({
    'routes/[id].ts': source('old'),
    'routes/$real.ts': 'export default () => 1',
    "routes/it's $&.ts": "import { route } from './$old'",
    'routes/_lib/helper.ts': "import './$old'",
    'middleware/log.ts': latin('old'),
  })
  const plain = await app.run('espalier', ['sync'])
  expect(plain.status).toBe(0)
  expect(plain.output).toMatch(/routes\/\[id\].ts:2 +.\/\$old -> .\/\$\[id\][^]*5 imports to mend/)
  expect(app.read('routes/[id].ts')).toBe(source('old'))
  expect(JSON.parse(app.read('.espalier/manifest.json')).routes).toHaveLength(3)

  expect(await app.ok('espalier', ['sync', '--fix'])).toContain('Mended 5 imports')
  expect(app.read('routes/[id].ts')).toBe(source('[id]'))
  expect(app.read("routes/it's $&.ts")).toBe("import { route } from './$it\\'s $&'")
  expect(app.read('routes/_lib/helper.ts')).toBe("import './$old'")
  expect(fs.readFileSync(app.path('middleware/log.ts'))).toEqual(latin('log'))
})

test('--fix leaves a file that does not parse, and says so', async () => {
  const app = fixture({ 'routes/a.ts': "import './$old'\nconst = 1" })
  expect(await app.run('espalier', ['sync', '--fix'])).toMatchObject({
    status: 1,
    output: expect.stringContaining('routes/a.ts has a syntax error'),
  })
  expect(app.read('routes/a.ts')).toContain('$old')
})
