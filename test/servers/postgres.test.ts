import { Client } from 'pg'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { PostgresServer, query } from '../support/postgres.ts'
import { starterFixture } from '../support/starter.ts'

const app = starterFixture()
let postgres: PostgresServer

beforeAll(async () => {
  postgres = await PostgresServer.create()
  await app.build()
})

afterAll(async () => {
  await app.dispose()
  await postgres?.dispose()
})

test("the starter's own tests pass on PostgreSQL", { timeout: 300_000 }, async () => {
  const url = await postgres.database()
  await app.ok('vitest', ['run'], { APP_DATABASE_URL: url })
  expect(await query(url, 'select id from notes')).not.toEqual([])
})

test('a database of version 1 opens', async () => {
  const url = await postgres.database()
  await query(url, app.read('test/app/version-1.sql'))
  const { send } = await app.start({ APP_DATABASE_URL: url })

  const json = { email: 'first@example.com', password: 'pleached lime walk' }
  const { token } = (await send('POST /api/v1/session', { json })).body as { token: string }
  const { body } = await send('GET /api/v1/notes', { headers: { authorization: `Bearer ${token}` } })
  expect(body).toMatchObject({ notes: [{ title: 'Pears 🍐', folder: 'garden/pears', pinned: false }] })
})

test('a migration may take longer than database.timeout', async () => {
  const url = await postgres.database()
  await query(url, app.read('test/app/version-1.sql'))
  const reader = new Client(url)
  await reader.connect()
  onTestFinished(() => reader.end())
  await reader.query('begin; select * from notes')

  const starting = app.start({ APP_DATABASE_URL: url, APP_DATABASE_TIMEOUT: '0.2' })
  const waiting = "select 1 from pg_stat_activity where query like 'alter table%' and now() - query_start > '1.5 s'"
  await expect.poll(() => query(url, waiting), { timeout: 30_000 }).toHaveLength(1)
  await reader.query('commit')
  await starting
  expect(await query(url, 'select pinned from notes')).toEqual([{ pinned: false }])
})

// Each process loads the app, and then waits for the others, so that all open the database in the same instant.
const RACER = `
import fs from 'node:fs'
import { createApp } from './dist/server/app.js'
const [racers, ...urls] = process.argv.slice(2)
for (const [round, url] of urls.entries()) {
  const gate = process.env.GATE + round
  fs.appendFileSync(gate, '.')
  const deadline = Date.now() + 30_000
  while (fs.statSync(gate).size < racers) if (Date.now() > deadline) throw new Error('Another process failed')
  const app = await createApp({ config: { database: { url }, auth: { password_cost: 4 } } })
  await app.services.users.register({ email: process.pid + '@example.com', password: 'pleached lime walk' })
  await app.stop()
}`

test.each([
  ['SQLite', async (round: number) => `sqlite:data/race-${round}/app.db`],
  ['PostgreSQL', () => postgres.database()],
])('processes that start at once migrate %s once', async (name, emptyDatabase) => {
  const urls = []
  for (let round = 0; round < 10; round++) urls.push(await emptyDatabase(round))
  app.write({ 'race.js': RACER })
  const args = ['race.js', '3', ...urls]
  const results = await Promise.all([1, 2, 3].map(() => app.node(args, { GATE: `gate-${name}` })))

  const output = results.map((result) => result.output).join('')
  expect(
    results.map(({ status }) => status),
    output,
  ).toEqual([0, 0, 0])
  for (const migration of ['001-initial', '002-pinned'])
    expect(output.split(`"migration":"${migration}"`)).toHaveLength(urls.length + 1)
})
