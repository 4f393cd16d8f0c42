import fs from 'node:fs'
import path from 'node:path'
import { Redis } from 'ioredis'
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest'
import { rateLimit, redisStore } from '../../server/runtime/middleware/index.ts'
import { ask } from '../support/client.ts'
import { Fixture, type Server } from '../support/fixture.ts'
import { memoryApp } from '../support/memory.ts'
import { RedisServer } from '../support/redis.ts'

const IMPORTS = "import { rateLimit, redisStore } from 'espalier/middleware'\n"
const limiter = (more = '') =>
  `rateLimit(({ services }) => ({ limit: 2, window: 600, store: redisStore(services.redis), key: (event) => event.query.who, ${more} }))`
const guarded = (folder: string, code: string) => ({
  [`routes/${folder}/_middleware.ts`]: code,
  [`routes/${folder}/index.ts`]: "export const GET = () => 'ok'",
})

const app = new Fixture({
  'services/redis.ts': `import { defineService } from 'espalier'
    import { Redis } from 'ioredis'
    export default defineService({
      start: () => new Redis(process.env.REDIS_URL, { retryStrategy: () => 50 }).on('error', () => {}),
      stop: (redis) => redis.disconnect(),
    })`,
  'routes/_lib/limits.ts': `${IMPORTS}export const common = ${limiter()}\nexport const make = () => ${limiter()}`,
  ...guarded('a', `${IMPORTS}export default ${limiter()}`),
  ...guarded('b', `${IMPORTS}export default ${limiter()}`),
  ...guarded('made-1', "import { make } from '../_lib/limits.ts'\nexport default make()"),
  ...guarded('made-2', "import { make } from '../_lib/limits.ts'\nexport default make()"),
  ...guarded('common-1', "export { common as default } from '../_lib/limits.ts'"),
  ...guarded('common-2', "export { common as default } from '../_lib/limits.ts'"),
  ...guarded('named-1', `${IMPORTS}export default ${limiter("name: 'login'")}`),
  ...guarded('named-2', `${IMPORTS}export default ${limiter("name: 'login'")}`),
})

let redis: RedisServer
let one: Server
let two: Server
let clients = 0

beforeAll(async () => {
  redis = await RedisServer.create()
  await app.build()
  const elsewhere = path.join(app.home, 'other place (2)', 'release')
  fs.cpSync(app.path('dist'), elsewhere, { recursive: true })
  const env = { REDIS_URL: redis.url }
  one = await app.start(env)
  two = await app.listen(() => ['server/index.js'], env, elsewhere)
  await untilShared()
})

afterAll(async () => {
  await app.dispose()
  await redis?.dispose()
})

/** The statuses that one new client gets for these requests. */
async function statuses(...requests: [Server, string][]) {
  const who = ++clients
  const seen = []
  for (const [server, url] of requests) seen.push((await server.send(`GET ${url}?who=${who}`)).status)
  return seen
}

const alternating = () => statuses([one, '/a'], [two, '/a'], [one, '/a'], [two, '/a'])
const untilShared = () =>
  vi.waitFor(async () => expect(await alternating()).toEqual([200, 200, 429, 429]), { timeout: 30_000 })
const lines = (server: Server, text: string) => server.output.split(text).length - 1

function connect() {
  const client = new Redis(redis.url, { lazyConnect: true })
  onTestFinished(() => client.disconnect())
  return client
}

test('two processes, installed in different folders, share one limit', async () => {
  const answers = await Promise.all(Array.from({ length: 20 }, (_, i) => (i % 2 ? one : two).send('GET /a?who=crowd')))
  expect(answers.filter(({ status }) => status === 200)).toHaveLength(2)
  expect(Number(answers.find(({ status }) => status === 429)!.headers.get('retry-after'))).toBeGreaterThan(500)
})

test.each([
  ['that are alike, in files of one name, count apart', '/a', '/b', 200],
  ['from one helper count apart', '/made-1', '/made-2', 200],
  ['that are one object count together', '/common-1', '/common-2', 429],
  ['with one name count together', '/named-1', '/named-2', 429],
])('limiters %s', async (_, first, second, status) => {
  expect(await statuses([one, first], [one, first], [two, second], [two, first])).toEqual([200, 200, status, 429])
})

test('the dev server knows a limiter as the build does', async () => {
  const dev = await app.dev({ REDIS_URL: redis.url })
  expect(await statuses([dev, '/a'], [one, '/a'], [dev, '/b'], [dev, '/a'])).toEqual([200, 200, 200, 429])
  await dev.kill()
})

test.each([
  ['stopped', () => redis.stop(), () => redis.start()],
  ['hanging', async () => redis.pause(), async () => redis.resume()],
])('while Redis is %s each process counts alone and logs once, and then they share again', async (who, fail, mend) => {
  await untilShared()
  const [down, back] = [lines(one, 'Redis is unavailable'), lines(one, 'Redis is back')]
  await one.send(`GET /a?who=${who}`)
  await one.send(`GET /a?who=${who}`)

  await fail()
  expect((await one.send(`GET /a?who=${who}`)).status).toBe(429)
  expect(await statuses([one, '/b'], [two, '/b'], [one, '/b'], [two, '/b'], [one, '/b'])).toEqual([
    200, 200, 200, 200, 429,
  ])

  await mend()
  await untilShared()
  await vi.waitFor(() => expect(lines(one, 'Redis is back')).toBe(back + 1))
  expect(lines(one, 'Redis is unavailable')).toBe(down + 1)
})

test('a window keeps its fraction in Redis', async () => {
  const client = connect()
  const local = await memoryApp({
    'middleware/limit.ts': {
      default: rateLimit({ limit: 1, window: 100.9, name: 'fraction', store: redisStore(client) }),
    },
  })
  const now = () => client.time().then(([seconds, micros]) => seconds * 1000 + Math.floor(micros / 1000))
  const before = await now()
  await ask(local, 'GET /')
  const endsAt = await client.pexpiretime('rate-limit:sample:fraction:unknown')
  expect(endsAt).toBeGreaterThanOrEqual(before + 100_900)
  expect(endsAt).toBeLessThanOrEqual((await now()) + 100_901)
})

test("a client with node-redis's form of `eval` shares with an ioredis one", async () => {
  const client = connect()
  const other = {
    isOpen: true,
    eval: (script: string, input: { keys: string[]; arguments: string[] }) =>
      client.eval(script, input.keys.length, ...input.keys, ...input.arguments),
  }
  const seen = []
  for (const store of [redisStore(client), redisStore(other)]) {
    const local = await memoryApp({
      'middleware/limit.ts': { default: rateLimit({ limit: 1, window: 60, name: 'mixed', store }) },
      'routes/index.ts': { GET: () => 'ok' },
    })
    seen.push((await ask(local, 'GET /')).status)
  }
  expect(seen).toEqual([200, 429])
})
