import { expect, test, vi } from 'vitest'
import { fixture } from '../support/fixture.ts'
import { PATIENT } from '../support/sources.ts'

test('the dev server warns of data that JSON loses, and passes OPTIONS * through middleware', async () => {
  const server = await fixture({
    'middleware/mark.ts': `export default (event) => event.res.headers.set('x-seen', '1')`,
    'routes/index.ts': `export const GET = () => ({ rows: [{ tags: new Set([1]) }], by: new Map(), later: Promise.resolve() })`,
  }).dev()
  expect((await server.send('GET /')).body).toEqual({ rows: [{ tags: {} }], by: {}, later: {} })
  for (const warning of [/routes\/index\.ts has a Set at "rows\.0\.tags"/, /Map at "by"/, /Promise at "later".*defer/])
    await vi.waitFor(() => expect(server.output).toMatch(warning), PATIENT)

  const { status, headers } = await server.send('OPTIONS *')
  expect([status, headers.get('x-seen')]).toEqual([400, '1'])
})
