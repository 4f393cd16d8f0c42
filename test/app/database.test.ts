import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { sql } from 'kysely'
import Database from 'libsql'
import { afterAll, expect, onTestFinished, test, vi } from 'vitest'
import { changeSchema } from '../../services/db/sqlite.ts'
import { client, newAccount, ownApp, PASSWORD } from './support.ts'
import version1 from './version-1.sql?raw'

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'notes-'))
// Windows does not remove a file that SQLite has yet to let go of.
afterAll(() => fs.promises.rm(folder, { recursive: true }).catch(() => {}))

const open = (file: string) =>
  ownApp({ config: { database: { url: `sqlite:${path.join(folder, file)}`, timeout: 0.2 } } })

function fromVersion1(file: string) {
  const database = new Database(path.join(folder, file))
  database.exec(version1)
  database.close()
  return open(file)
}

test('a SQLite file is made on demand, and outlives the app', async () => {
  const account = newAccount()
  const first = await open('new/folder/app.db')
  const user = await first.services.users.register(account)
  await first.stop()

  const { services } = await open('new/folder/app.db')
  expect(await services.users.verify(account)).toEqual(user)
  expect((await sql`pragma journal_mode`.execute(services.db)).rows).toEqual([{ journal_mode: 'wal' }])
  await expect(services.sessions.create('no such user')).rejects.toThrow('FOREIGN KEY')
})

test('after a write has timed out on the lock, later ones are still committed', async () => {
  const { db, users, sessions } = (await open('busy.db')).services
  const other = new Database(path.join(folder, 'busy.db'))
  onTestFinished(() => void other.close())

  other.exec('begin immediate')
  await expect(users.register(newAccount())).rejects.toThrow('locked')
  await expect(sessions.revoke('any')).rejects.toThrow('locked')
  await expect(db.transaction().execute((db) => db.deleteFrom('notes').execute())).rejects.toThrow('locked')
  for (const write of ['/* Tidy */ delete from notes', 'analyze', 'pragma user_version = 2', 'vacuum'])
    await expect(sql.raw(write).execute(db), write).rejects.toThrow('locked')
  await sql`with mine as (select * from notes) select * from mine`.execute(db)
  const waiting = changeSchema(db, async () => 'changed')
  setTimeout(() => other.exec('commit'), 300)
  expect(await waiting).toBe('changed')

  const user = await users.register(newAccount())
  expect(other.prepare('select id, email from users').all()).toEqual([user])
})

test('a write that still waits for the lock when the app stops fails, and no more', async () => {
  const app = await open('stopped.db')
  const other = new Database(path.join(folder, 'stopped.db'))
  onTestFinished(() => void other.close())
  other.exec('begin immediate')
  const waiting = app.services.sessions.revoke('any').catch(String)
  await sql`select 1`.execute(app.services.db)
  await app.stop()
  expect(await waiting).toMatch(/closed|locked/)
})

test('a full database is named as the cause, in a transaction too, and what fits is still saved', async () => {
  const { db, users, notes } = (await open('full.db')).services
  const { id } = (await users.register(newAccount()))!
  const note = await notes.create(id, { title: 'Pears', text: '', folder: '' })
  await sql`pragma max_page_count = 1`.execute(db)

  const text = 'x'.repeat(20_000)
  const full = 'database or disk is full'
  await expect(notes.create(id, { title: 'Plums', text, folder: '' })).rejects.toThrow(full)
  await expect(db.updateTable('notes').set({ text }).execute()).rejects.toThrow(full)
  await expect(db.transaction().execute((db) => db.updateTable('notes').set({ text }).execute())).rejects.toThrow(full)
  await expect(changeSchema(db, (db) => sql`create table more (id)`.execute(db))).rejects.toThrow(full)

  await notes.update(id, note.id, { title: 'Figs' })
  const reopened = (await open('full.db')).services
  expect(await reopened.db.selectFrom('notes').select(['title', 'text']).execute()).toEqual([
    { title: 'Figs', text: '' },
  ])
})

test('a database of version 1 opens, with its account, session and note', async () => {
  onTestFinished(() => void vi.useRealTimers())
  vi.setSystemTime('2027-01-01')
  const app = await fromVersion1('version-1.db')

  const body = { email: 'first@example.com', password: PASSWORD }
  expect((await client(undefined, app).post('/api/v1/session', { body })).status).toBe(201)
  const { data } = await client('BHuovLW_WcTqbkNr1zqEtsjDuWtQIFzMADVcW20rAxA', app).get('/api/v1/notes')
  expect(data?.notes).toMatchObject([
    { title: 'Pears 🍐', text: "Prune in July.\nDon't cut the leader.", folder: 'garden/pears', pinned: false },
  ])
  const { id } = (await app.services.users.verify(body))!
  expect(await app.services.notes.update(id, data!.notes[0].id, { pinned: true })).toEqual({
    ...data!.notes[0],
    pinned: true,
  })
})

test('a migration that drops a table does not cascade, and one that fails is undone', async () => {
  const { db } = (await fromVersion1('changed.db')).services
  const changing = changeSchema(db, async (db) => {
    await db.schema.dropTable('users').execute()
    expect(await db.selectFrom('notes').selectAll().execute()).toHaveLength(1)
    throw new Error('Half way')
  })
  await expect(changing).rejects.toThrow('Half way')
  expect(await db.selectFrom('users').selectAll().execute()).toHaveLength(1)
})

test.each(['mysql://localhost/notes', 'data/app.db', 'sqlite://data/app.db'])('%s is no database URL', async (url) => {
  await expect(ownApp({ config: { database: { url } } })).rejects.toThrow(/database\.url.*Use sqlite:/)
})
