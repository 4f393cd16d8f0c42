import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { Kysely, sql } from 'kysely'
import { pino } from 'pino'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { postgres } from '../../services/db/postgres.ts'
import { Process } from '../support/fixture.ts'
import { PostgresServer, query } from '../support/postgres.ts'
import { starterFixture } from '../support/starter.ts'
import { forgetfulProxy, signedIn } from './support.ts'

const PATIENT = { timeout: 30_000 }
const app = starterFixture()

beforeAll(() => app.build())
afterAll(() => app.dispose())

const titles = ({ body }: { body: unknown }) => (body as { notes: { title: string }[] }).notes.map(({ title }) => title)

describe('SQLite', () => {
  /** Another process, which has the write lock until it is killed. */
  async function lock(file: string) {
    const script = `globalThis.db = new (require('libsql'))('${file}'); db.exec('begin immediate'); console.log('held'); setInterval(() => {}, 1000)`
    const holder = new Process(process.execPath, ['-e', script], app.dir)
    onTestFinished(() => holder.kill().then(() => {}))
    await holder.until(() => holder.output.includes('held'))
    return holder
  }

  test('while another process has the lock, reads are answered, and writes wait for it', async () => {
    const server = await app.start({ APP_DATABASE_URL: 'sqlite:held.db', APP_DATABASE_TIMEOUT: '60' })
    const send = await signedIn(server)
    const holder = await lock('held.db')

    let answered = 0
    const writes = ['a', 'b', 'c'].map((title) => send('POST /api/v1/notes', { title }).finally(() => answered++))
    for (let round = 0; round < 20; round++) {
      expect((await send('GET /health')).status).toBe(200)
      expect(titles(await send('GET /api/v1/notes'))).toEqual([])
    }
    expect(answered).toBe(0)

    await holder.kill()
    expect((await Promise.all(writes)).map(({ status }) => status)).toEqual([201, 201, 201])
    expect(titles(await send('GET /api/v1/notes?sort=title'))).toEqual(['a', 'b', 'c'])
  })

  test('a write that gives up is logged as locked, and the next one outlives a crash', async () => {
    const env = { APP_DATABASE_URL: 'sqlite:timeout.db', APP_DATABASE_TIMEOUT: '0.2' }
    const server = await app.start(env)
    const send = await signedIn(server)
    const holder = await lock('timeout.db')
    expect((await send('POST /api/v1/notes', { title: 'Refused' })).status).toBe(500)
    await expect.poll(() => server.output, PATIENT).toContain('database is locked')

    await holder.kill()
    expect((await send('POST /api/v1/notes', { title: 'Saved' })).status).toBe(201)
    await server.kill()
    expect(titles(await (await signedIn(await app.start(env)))('GET /api/v1/notes'))).toEqual(['Saved'])
  })

  test('when the system lets no file grow, the log has that cause, reads go on, and writes come back', async () => {
    const server = await app.start({ APP_DATABASE_URL: 'sqlite:full.db' })
    const send = await signedIn(server)
    // prlimit is in Linux's util-linux.
    const limit = (bytes: number | string) =>
      execFileSync('prlimit', [`--pid=${server.child.pid}`, `--fsize=${bytes}:`])
    await send('POST /api/v1/notes', { title: 'Before' })

    limit(fs.statSync(app.path('full.db-wal')).size)
    expect((await send('POST /api/v1/notes', { title: 'Refused' })).status).toBe(500)
    await expect.poll(() => server.output, PATIENT).toContain('disk I/O error')
    expect(server.output).not.toContain('cannot rollback')
    expect(titles(await send('GET /api/v1/notes'))).toEqual(['Before'])

    limit('unlimited')
    await send('POST /api/v1/notes', { title: 'Later' })
    expect(titles(await send('GET /api/v1/notes?sort=title'))).toEqual(['Before', 'Later'])
  })
})

describe('PostgreSQL', () => {
  let server: PostgresServer
  beforeAll(async () => void (server = await PostgresServer.create()))
  afterAll(() => server?.dispose())

  async function connect(url: string, timeout: number) {
    const db = new Kysely({ dialect: await postgres({ url, timeout, pool_size: 1 }, pino({ level: 'silent' })) })
    onTestFinished(() => db.destroy())
    return db
  }

  test('connections that go silent are replaced, and do not hold up a stop', async () => {
    const proxy = await forgetfulProxy(await server.database())
    const running = await app.start({
      APP_DATABASE_URL: proxy.url,
      APP_DATABASE_TIMEOUT: '1',
      APP_DATABASE_POOL_SIZE: '3',
    })
    const send = await signedIn(running)
    const burst = () => Promise.all(Array.from({ length: 6 }, async () => (await send('GET /api/v1/notes')).status))
    await burst()

    proxy.forget()
    const statuses = await burst()
    expect(statuses).toContain(500)
    expect(statuses).not.toContain(504)
    await expect.poll(burst, PATIENT).toEqual([200, 200, 200, 200, 200, 200])
    expect((await send('GET /health')).status).toBe(200)
    expect(running.output).toContain('PostgreSQL did not answer')

    proxy.forget()
    expect(await running.kill('SIGTERM')).toBe(0)
  })

  test('a transaction that is cut off fails with that cause, and the server frees its locks', async () => {
    const url = await server.database()
    const proxy = await forgetfulProxy(url)
    const db = await connect(proxy.url, 0.5)
    const cut = db.transaction().execute(async (db) => {
      await sql`select pg_advisory_xact_lock(1)`.execute(db)
      proxy.forget()
      await sql`select 1`.execute(db)
    })
    await expect(cut).rejects.toThrow('PostgreSQL did not answer')
    const free = async () => (await sql`select pg_try_advisory_xact_lock(1) as free`.execute(db)).rows
    await expect.poll(free, PATIENT).toEqual([{ free: true }])
  })

  test('a slow query is ended on the server too, and a connection that merely rests is kept', async () => {
    const url = await server.database()
    const db = await connect(url, 0.5)
    const backend = async () => (await sql`select pg_backend_pid()`.execute(db)).rows
    const first = await backend()
    await expect(sql`select pg_sleep(60)`.execute(db)).rejects.toThrow('statement timeout')
    expect(await query(url, "select 1 from pg_stat_activity where wait_event = 'PgSleep'")).toEqual([])
    await sleep(2000)
    expect(await backend()).toEqual(first)
  })
})
