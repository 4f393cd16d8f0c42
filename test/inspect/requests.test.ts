import fs from 'node:fs'
import { afterAll, beforeAll, expect, test } from 'vitest'
import type { RequestView } from '../../server/inspect/views.ts'
import type { Init } from '../support/client.ts'
import { Fixture, fixture, type Server } from '../support/fixture.ts'

const OK = 'export const GET = () => 1'
const app = new Fixture({
  'middleware/outer.ts': 'export default [() => {}, async (_, next) => next()]',
  'routes/_error.ts': 'export default () => {}',
  'routes/fail.ts': 'export default async (e) => {\n  throw new Error(await e.req.text())\n}',
  'routes/slow/_middleware.ts': 'export default () => new Promise((done) => setTimeout(done, 30))',
  'routes/slow/index.ts': 'export const GET = () => new Promise((done) => (globalThis.finish = done))',
  'routes/finish.ts': 'export const GET = () => globalThis.finish(1)',
  'routes/in/_middleware.ts': `import { AppError, reply } from 'espalier'
    export default [() => {}, async ({ query }, next) => {
      if (query.early) return reply(Number(query.early))
      const response = await next()
      if (query.late) throw AppError.forbidden()
      return response
    }]`,
  'routes/in/index.ts': OK,
  'routes/shop/_middleware.ts': "import { cache } from 'espalier/middleware'\nexport default cache({ seconds: 600 })",
  'routes/shop/_layout.tsx': 'export default ({ children }) => children',
  'routes/shop/_layout.ts': OK,
  'routes/shop/index.page.tsx': 'export default () => null',
  'routes/shop/index.ts': OK,
})
let server: Server

beforeAll(async () => void (server = await app.dev()))
afterAll(() => app.dispose())

const logged = async () => (await server.send('GET /_espalier/inspect/api/requests')).body as RequestView[]

async function stepsOf(line: string, init?: Init) {
  await server.send(line, init)
  return (await logged())[0].steps.map(({ file, note, ending }) =>
    [file ?? note, ...Object.values(ending ?? {})].join(' '),
  )
}

test.for([
  ['GET /in', 'routes/in/_middleware.ts', 'routes/in/index.ts'],
  ['GET /in?early=303', 'routes/in/_middleware.ts refused 303'],
  ['GET /in?early=200', 'routes/in/_middleware.ts answered 200'],
  [
    'GET /in?late=1',
    expect.stringMatching(/_middleware.ts refused 403 FORBIDDEN routes\/in\/_middleware.ts:5:/),
    'routes/in/index.ts',
    'routes/_error.ts',
  ],
  ['GET /nope', 'no route refused 404 NOT_FOUND', 'routes/_error.ts'],
])('%s shows its files, and where it ended', async ([line, ...steps]) => {
  expect(await stepsOf(line)).toEqual(['middleware/outer.ts', ...steps])
})

test("a page shows its layouts' data, or that the cache stood in for both", async () => {
  const steps = async (accept: string) => {
    await server.send('GET /shop', { headers: { accept } })
    return (await logged())[0].steps.slice(2).map(({ file, page, note }) => [file, page, note].join(' ').trim())
  }
  const both = 'routes/shop/index.ts routes/shop/index.page.tsx'
  expect(await steps('text/html')).toEqual([both, 'routes/shop/_layout.ts'])
  expect(await steps('text/html')).toEqual([`${both} from the cache`])
  expect(await steps('application/json')).toEqual(['routes/shop/index.ts'])
})

test('a throw has its place, and nothing that the client sent is kept', async () => {
  const init = { headers: { cookie: 'a=hunter2', authorization: 'hunter2' }, body: 'hunter2' }
  expect(await stepsOf('POST /fail?key=hunter2', init)).toContain(
    'routes/fail.ts threw 500 INTERNAL_SERVER_ERROR routes/fail.ts:2:9',
  )
  expect(JSON.stringify(await logged())).not.toContain('hunter2')
})

test("a request shows while it runs, and the files' own times add up to its time", async () => {
  const sent = server.send('GET /slow')
  await expect.poll(async () => (await logged())[0].steps.at(-1)?.file).toBe('routes/slow/index.ts')
  expect((await logged())[0]).not.toHaveProperty('status')
  await Promise.all([server.send('GET /finish'), sent])

  const { status, ms, steps } = (await logged()).find(({ path }) => path === '/slow')!
  const total = steps.reduce((sum, step) => sum + step.ms!, 0)
  expect([status, steps[1].ms! > 25, total <= ms!]).toEqual([200, true, true])
})

test('the last 200 are kept, through a refused tree', async () => {
  for (let n = 0; n < 200; n++) await server.send(`GET /${n}`)
  app.write({ 'routes/_middlware.ts': OK })
  await expect.poll(async () => (await server.send('GET /in')).status, { timeout: 20_000 }).toBe(500)
  const requests = await logged()
  expect(requests).toHaveLength(200)
  expect(requests[0]).toMatchObject({ path: '/in', status: 500, note: expect.stringContaining('could not start') })
  expect(requests.map(({ path }) => path)).toContain('/199')
})

test('a build holds no recorder', async () => {
  const built = await fixture({ 'routes/index.ts': OK }).build()
  const maps = fs.readdirSync(built.path('dist/server/chunks')).filter((name) => name.endsWith('.map'))
  const sources = maps.flatMap((name) => JSON.parse(built.read(`dist/server/chunks/${name}`)).sources as string[])
  expect(sources.filter((file) => /\/(?:inspect\/|planner)/.test(file))).toEqual([expect.stringContaining('planner')])
})
