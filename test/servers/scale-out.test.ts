import { randomUUID } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest'
import { REPO, Server, type Env } from '../support/fixture.ts'
import { Nginx } from '../support/nginx.ts'
import { PostgresServer, query } from '../support/postgres.ts'
import { RedisServer } from '../support/redis.ts'
import { starterFixture } from '../support/starter.ts'

const SITE = /```nginx\n(.+?)```/s.exec(fs.readFileSync(path.join(REPO, 'docs/scaling.md'), 'utf8'))![1]
const ACCOUNT = { email: 'gardener@example.com', password: 'pleached lime walk' }
const LIMIT = 4
const CLIENTS = 8
const PATIENT = { timeout: 30_000 }

const app = starterFixture()
let postgres: PostgresServer
let redis: RedisServer
let nginx: Nginx
let env: Env
let servers: Server[]
/** Processes that the fixture did not start, and so does not end. */
const strays: Server[] = []
let headers: Record<string, string>

/** The documented config, for the running processes. */
function site(down?: Server) {
  return SITE.replace(/:300([12])\b/g, (_, number: string) => {
    const server = servers[Number(number) - 1]
    return `:${server.port}${server === down ? ' down' : ''}`
  })
}

async function startAgain(index: number) {
  servers[index] = await app.start(env)
  expect((await servers[index].send('GET /health')).status).toBe(200)
  await nginx.reload(site())
}

/** Clients that write and read through nginx until they are stopped. */
function load() {
  const written: string[] = []
  const failures: string[] = []
  const stopped = new AbortController()
  const succeeds = async (line: string, json?: unknown) => {
    const outcome = await nginx.send(line, { headers, json }).then(({ status }) => status, String)
    if (outcome === 200 || outcome === 201) return true
    failures.push(`${line} ${outcome}`)
    return false
  }
  const clients = Array.from({ length: CLIENTS }, async () => {
    while (!stopped.signal.aborted) {
      const title = randomUUID()
      if (await succeeds('POST /api/v1/notes', { title })) written.push(title)
      await succeeds('GET /api/v1/notes?limit=1')
    }
  })
  const stop = async () => {
    stopped.abort()
    await Promise.all(clients)
  }
  onTestFinished(stop)
  const goesOn = () => {
    const goal = written.length + 50
    return vi.waitUntil(() => written.length >= goal, PATIENT)
  }
  return { written, failures, stop, goesOn }
}

async function expectStoredOnce(titles: string[]) {
  const rows = await query(env.APP_DATABASE_URL, 'select title from notes group by title having count(*) = 1')
  const stored = new Set(rows.map(({ title }) => title))
  expect(titles.filter((title) => !stored.has(title))).toEqual([])
}

beforeAll(async () => {
  postgres = await PostgresServer.create()
  redis = await RedisServer.create()
  await app.build()
  env = {
    APP_DATABASE_URL: await postgres.database(),
    APP_REDIS_URL: redis.url,
    APP_SERVER_TRUST_PROXY: '127.0.0.1',
    APP_SERVER_SHUTDOWN_DELAY: '2',
    APP_AUTH_ATTEMPTS_LIMIT: String(LIMIT),
    APP_AUTH_ATTEMPTS_WINDOW: '3600',
    APP_LOGGING_LEVEL: 'warn',
  }
  servers = await Promise.all([app.start(env), app.start(env)])
  nginx = await Nginx.create(site())

  // As another client, so that the allowance of those behind nginx stays whole.
  const init = { json: ACCOUNT, headers: { 'x-forwarded-for': '192.0.2.1' } }
  await servers[0].send('POST /api/v1/users', init)
  const { token } = (await servers[1].send('POST /api/v1/session', init)).body as { token: string }
  headers = { authorization: `Bearer ${token}` }
})

afterAll(async () => {
  await nginx?.dispose()
  for (const server of strays) await server.kill()
  await app.dispose()
  await redis?.dispose()
  await postgres?.dispose()
})

test('a session holds on both processes, and ends on both', async () => {
  const signedIn = await servers[0].send('POST /sign-in', {
    headers: {
      'content-type': 'application/x-www-form-urlencoded',
      'x-forwarded-for': '192.0.2.2',
      'x-forwarded-proto': 'https',
    },
    body: String(new URLSearchParams(ACCOUNT)),
  })
  const [cookie, ...flags] = signedIn.headers.getSetCookie()[0].split('; ')
  expect(flags).toContain('Secure')
  const statuses = () =>
    Promise.all([...servers, nginx].map(async ({ send }) => (await send('GET /notes', { headers: { cookie } })).status))

  expect(await statuses()).toEqual([200, 200, 200])
  expect((await nginx.send('POST /sign-out', { headers: { cookie, origin: nginx.url } })).status).toBe(303)
  expect(await statuses()).toEqual([303, 303, 303])
})

test('both processes count towards one limit, whatever address the client claims', async () => {
  const statuses = []
  for (let count = 0; count < LIMIT + 2; count++) {
    const init = { json: { ...ACCOUNT, password: 'wrong' }, headers: { 'x-forwarded-for': `198.51.100.${count}` } }
    statuses.push((await nginx.send('POST /api/v1/session', init)).status)
  }
  expect(statuses).toEqual([401, 401, 401, 401, 429, 429])

  for (const server of servers)
    expect((await server.send('GET /metrics')).text).toContain('route="/api/v1/session",kind="route",status="429"} 1')
  expect((await nginx.send('GET /metrics')).status).toBe(404)
})

test('a rolling restart under load fails no request', async () => {
  const traffic = load()
  for (const index of [0, 1]) {
    await traffic.goesOn()
    await nginx.reload(site(servers[index]))
    expect(await servers[index].kill('SIGTERM')).toBe(0)
    await startAgain(index)
  }
  await traffic.goesOn()
  await traffic.stop()

  expect(traffic.failures).toEqual([])
  await expectStoredOnce(traffic.written)
})

test('when one process restarts and then the other, with no word to nginx, it still sends to whichever is up', async () => {
  const traffic = load()
  for (const index of [0, 1]) {
    await traffic.goesOn()
    expect(await servers[index].kill('SIGTERM')).toBe(0)
    const again = new Server(servers[index].port, ['dist/server/index.js'], app.dir, env)
    strays.push(again)
    servers[index] = await again.ready()
  }
  await traffic.goesOn()
  await traffic.stop()

  // nginx does not repeat a write that it sent on a connection just as that was closed.
  expect(traffic.failures.filter((failure) => failure !== 'POST /api/v1/notes 502')).toEqual([])
  expect(traffic.failures.length).toBeLessThanOrEqual(2 * CLIENTS)
  await expectStoredOnce(traffic.written)
})

test('after kill -9 the other process serves, and every acknowledged write is there', async () => {
  const traffic = load()
  await traffic.goesOn()
  await servers[0].kill('SIGKILL')
  await traffic.goesOn()
  await traffic.stop()
  await startAgain(0)

  expect(traffic.failures.filter((failure) => failure !== 'POST /api/v1/notes 502')).toEqual([])
  await expectStoredOnce(traffic.written)
})

test('health is 503 while PostgreSQL is down, and the same processes recover', async () => {
  const health = () => Promise.all([...servers, nginx].map(async ({ send }) => (await send('GET /health')).status))
  const traffic = load()
  await traffic.goesOn()

  await postgres.stop()
  expect(await health()).toEqual([503, 503, 503])
  expect((await nginx.send('GET /api/v1/notes', { headers })).status).toBe(500)

  await postgres.start()
  await expect.poll(health, PATIENT).toEqual([200, 200, 200])
  await traffic.goesOn()
  await traffic.stop()
  await expectStoredOnce(traffic.written)
})

test('without Redis a process starts, is healthy and signs users in', async () => {
  await redis.stop()
  await servers[0].kill()
  await startAgain(0)
  const init = { json: ACCOUNT, headers: { 'x-forwarded-for': '192.0.2.3' } }
  for (const server of servers) expect((await server.send('POST /api/v1/session', init)).status).toBe(201)
})
