import { afterAll, beforeAll, expect, test } from 'vitest'
import { Fixture, type Server } from '../support/fixture.ts'
import { PAGES } from '../support/pages.ts'

const IMPORTS = `import { defer, route } from 'espalier'\nimport { cache } from 'espalier/middleware'\nimport { z } from 'zod'
  const next = () => (globalThis.runs = (globalThis.runs ?? 0) + 1)\n`
const LATER = `import { Suspense, use } from 'react'
  const Value = ({ of }) => <p>{'page ' + use(of)}</p>
  export default ({ data }) => <Suspense><Value of={data.n} /></Suspense>`
const SHOWN = "export default ({ data, form }) => <p>{'page ' + data + (form ? ' again' : '')}</p>"

const app = new Fixture({
  'vite.config.ts': PAGES['vite.config.ts'],
  'routes/_layout.tsx':
    "export default ({ data, children }) => <main>{'layout ' + data.n + (data.language ?? '')}{children}</main>",
  'routes/_layout.ts': `${IMPORTS}
    const headers = z.object({ language: z.string().optional() })
    export const GET = route({ headers, use: [cache({ seconds: 600 })] }, ({ valid, url, res }) => {
      if (url.search === '?cookie') res.headers.append('set-cookie', 'a=1')
      res.headers.set('x-layout', 'yes')
      return { n: next(), ...valid.headers, more: url.search === '?defer' ? defer(Promise.resolve(1)) : undefined }
    })`,
  'routes/open.page.tsx': 'export default () => null',
  'routes/used.page.tsx': SHOWN,
  'routes/used.ts': `${IMPORTS}
    export const GET = route({ use: [cache({ seconds: 600 })] }, async () => next())
    export const POST = route({ accepts: ['form'], body: z.object({ text: z.string() }) }, () => 'saved')`,
  'routes/kept/_middleware.ts': `${IMPORTS}export default cache({ seconds: 600 })`,
  'routes/kept/index.page.tsx': SHOWN,
  'routes/kept/index.ts': `${IMPORTS}export const GET = next`,
  'routes/kept/stale.page.tsx': SHOWN,
  'routes/kept/stale.ts': `${IMPORTS}export const GET = route({ use: [cache({ seconds: 0, stale: 600 })] }, next)`,
  'routes/kept/later.page.tsx': LATER,
  'routes/kept/later.ts': `${IMPORTS}export const GET = () => ({ n: defer(Promise.resolve(next())) })`,
  'routes/kept/still.page.tsx': `${LATER}\nexport const hydrate = false`,
  'routes/kept/still.ts': "export { GET } from './later.ts'",
  'routes/kept/torn.page.tsx': `import { Suspense } from 'react'
    const Part = () => { throw new Error('torn') }
    export default () => <Suspense fallback="…"><Part /></Suspense>`,
  'routes/runs.ts': 'export const GET = () => globalThis.runs',
})
let server: Server

beforeAll(async () => void (server = await app.dev()))
afterAll(() => app.dispose())

const get = (path: string, headers = {}) => server.send(`GET ${path}`, { headers: { accept: 'text/html', ...headers } })
const shown = async (path: string, headers = {}) =>
  (await get(path, headers)).text.match(/(?:layout|page) \w+/g)!.join()
const runs = async () => (await server.send('GET /runs')).body

test.for(['/kept', '/used'])('a hit on %s runs no layout, and HTML and JSON stay apart', async (path) => {
  const json = { accept: 'application/json' }
  const [page, data, count] = [await get(path), await get(path, json), await runs()]
  const [pageAgain, dataAgain] = [await get(path), await get(path, json)]
  expect([pageAgain.text, dataAgain.body, await runs()]).toEqual([page.text, data.body, count])
  expect([pageAgain.text, typeof dataAgain.body]).toEqual([expect.stringMatching(/layout \d+.*page \d+/), 'number'])
  expect(['vary', 'x-layout'].map((name) => pageAgain.headers.get(name))).toEqual(['Accept', 'yes'])
})

test("a layout's headers schema keeps pages apart", async () => {
  const [first, other] = [await shown('/kept?l', { language: 'nb' }), await shown('/kept?l', { language: 'en' })]
  expect([first, other]).toEqual([expect.stringContaining('nb'), expect.stringContaining('en')])
  expect(await shown('/kept?l', { language: 'nb' })).toBe(first)
})

test.for(['/kept?cookie', '/kept?defer', '/kept/later', '/kept/still', '/kept/torn', '/open'])(
  '%s is not kept',
  async (path) => {
    expect(await shown(path)).not.toBe(await shown(path))
  },
)

test('deferred data is whole for a JSON client, and so is kept', async () => {
  const data = async () => (await get('/kept/later', { accept: 'application/json' })).body
  const first = await data()
  expect([first, await data()]).toEqual([{ n: expect.any(Number) }, first])
})

test('a renewal runs the layouts too, and keeps Vary', async () => {
  const [layout, page] = (await shown('/kept/stale')).split(',')
  await expect.poll(() => shown('/kept/stale')).not.toMatch(new RegExp(`${layout},|${page}$`))
  expect((await get('/kept/stale')).headers.get('vary')).toBe('Accept')
})

test('a form that is shown again neither reads the cache nor fills it', async () => {
  const kept = await shown('/used')
  const headers = { accept: 'text/html', 'content-type': 'application/x-www-form-urlencoded' }
  expect(await server.send('POST /used', { headers, body: 'other=1' })).toMatchObject({
    status: 400,
    text: expect.stringContaining(' again'),
  })
  expect(await shown('/used')).toBe(kept)
})

test('a save of any file empties it', async () => {
  const kept = await shown('/kept')
  app.write({ 'routes/open.page.tsx': 'export default () => <hr />' })
  await expect.poll(() => shown('/kept'), { timeout: 20_000 }).not.toBe(kept)
})
