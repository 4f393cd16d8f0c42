import { afterAll, expect, test } from 'vitest'
import { Fixture } from '../support/fixture.ts'

const app = new Fixture(
  {
    'routes/index.ts': 'export const GET = () => 1',
    'routes/admin/index.ts': 'export const GET = () => 1',
    'routes/admin/_middleware.ts': 'export default () => {}',
    'scripts/where.ts': 'console.log(process.cwd())',
    '007/vite.config.ts': 'export default {}',
    'other/package.json': '{}',
  },
  'my app (2)',
)
afterAll(() => app.dispose())

test.each([
  ['--help', /routes[^]*explain[^]*Examples/],
  ['explain --help', /--json[^]*\$ espalier explain GET/],
  ['help run', /\$ espalier run scripts/],
  ['--version', /^\d+\.\d+\.\d+\n$/],
])('%s', async (line, expected) => {
  expect(await app.ok('espalier', line.split(' '))).toMatch(expected)
})

test.each([
  ['rotues', 'Did you mean routes?'],
  ['constructor', 'There is no command'],
  ['routes --jsno', 'Did you mean --json?'],
  ['--verison', 'Did you mean --version?'],
  ['routes --without', 'value is missing'],
  ['explain', 'For example: espalier explain GET'],
  ['explain GTE /', 'Did you mean GET?'],
  ['run nope.ts', 'There is no script nope.ts'],
  ['sync --root nope', 'no folder'],
  ['sync --root other', 'has no vite.config.ts'],
  ['--root 007 sync', 'does not use Espalier'],
])('%s is refused with a way forward', async (line, expected) => {
  const { status, output, stdout } = await app.run('espalier', line.split(' '))
  expect([status, stdout]).toEqual([1, ''])
  expect(output).toContain(expected)
  expect(output).not.toMatch(/^\s+at /m)
})

test('from a sub-folder a command finds the app, and reads its paths from where it started', async () => {
  const listed = await app.ok('espalier', ['routes', '--root', 'routes/admin', '--without', '_middleware.ts', '--json'])
  expect(JSON.parse(listed).routes).toMatchObject([{ file: 'routes/index.ts' }])
  expect(await app.ok('espalier', ['run', '--root', 'scripts', 'where.ts'])).toBe(`${app.dir}\n`)
})
