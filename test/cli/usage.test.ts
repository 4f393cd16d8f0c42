import { afterAll, expect, test } from 'vitest'
import { Fixture } from '../support/fixture.ts'

const app = new Fixture({ 'routes/index.ts': 'export const GET = () => 1', '007/vite.config.ts': 'export default {}' })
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
  ['sync --root routes', 'has no vite.config.ts'],
  ['--root 007 sync', 'does not use Espalier'],
])('%s is refused with a way forward', async (line, expected) => {
  const { status, output, stdout } = await app.run('espalier', line.split(' '))
  expect([status, stdout]).toEqual([1, ''])
  expect(output).toContain(expected)
  expect(output).not.toMatch(/^\s+at /m)
})
