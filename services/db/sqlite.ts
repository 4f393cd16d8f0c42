import { mkdir } from 'node:fs/promises'
import path from 'node:path'
import { sql, SqliteDialect, type Kysely } from 'kysely'
import { withValues } from './libsql.ts'
import { LockFirstDriver, whenFree } from './lock-first.ts'
import type { Tables } from './tables.ts'

/** Seconds to wait at start for another process, which may be migrating. */
const START_TIMEOUT = 60

/** A write waits `timeout` seconds for another process's lock. */
export async function sqlite(file: string, timeout = 5) {
  const { default: Database } = await import('libsql')
  if (file !== ':memory:') await mkdir(path.dirname(file), { recursive: true })
  const database = new Database(file)
  await whenFree(() => database.exec('pragma foreign_keys = on; pragma journal_mode = wal'), START_TIMEOUT)
  const dialect = new SqliteDialect({ database: withValues(database) })
  dialect.createDriver = () => new LockFirstDriver(database, timeout)
  return dialect
}

/** Runs `change` in one transaction that keeps other processes out. Kysely has no migration lock for SQLite. */
export function changeSchema<Result>(db: Kysely<Tables>, change: (db: Kysely<Tables>) => Promise<Result>) {
  return db.connection().execute(async (connection) => {
    // SQLite alters a column by copying its table and dropping the old one, which must not cascade.
    await sql`pragma foreign_keys = off`.execute(connection)
    try {
      await whenFree(() => sql`begin exclusive`.execute(connection), START_TIMEOUT)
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
