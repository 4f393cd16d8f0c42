import { mkdir } from 'node:fs/promises'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { sql, SqliteDialect, type Kysely } from 'kysely'
import { lockFirst } from './lock-first.ts'
import type { Tables } from './tables.ts'

export async function sqlite(file: string) {
  const { default: Database } = await import('libsql')
  if (file !== ':memory:') await mkdir(path.dirname(file), { recursive: true })
  const database = new Database(file)
  database.exec('pragma busy_timeout = 5000; pragma foreign_keys = on')
  await whenFree(() => database.exec('pragma journal_mode = wal'))
  return new SqliteDialect({ database: lockFirst(database) })
}

/** Runs `change` in one transaction that keeps other processes out. Kysely has no migration lock for SQLite. */
export function changeSchema<Result>(db: Kysely<Tables>, change: (db: Kysely<Tables>) => Promise<Result>) {
  return db.connection().execute(async (connection) => {
    // SQLite alters a column by copying its table and dropping the old one, which must not cascade.
    await sql`pragma foreign_keys = off`.execute(connection)
    try {
      await whenFree(() => sql`begin immediate`.execute(connection))
      const result = await change(connection)
      await sql`commit`.execute(connection)
      return result
    } catch (error) {
      // After some errors there is no transaction left to roll back.
      await sql`rollback`.execute(connection).catch(() => {})
      throw error
    } finally {
      await sql`pragma foreign_keys = on`.execute(connection)
    }
  })
}

/** Waits for another process that is starting too. The busy timeout covers neither a switch to WAL nor a long migration. */
async function whenFree(action: () => unknown) {
  const deadline = Date.now() + 60_000
  for (;;) {
    try {
      return await action()
    } catch (error) {
      if (!String(error).includes('database is locked') || Date.now() > deadline) throw error
      await sleep(50)
    }
  }
}
