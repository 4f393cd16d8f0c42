import { mkdir } from 'node:fs/promises'
import { dirname } from 'node:path'
import { defineService } from 'espalier'
import { Kysely, sql, SqliteDialect } from 'kysely'
import Database from 'libsql'
import { CREATE_TABLES, type Tables } from './tables.ts'

export default defineService({
  async start({ config }) {
    await mkdir(dirname(config.database.file), { recursive: true })
    const database = new Database(config.database.file)
    database.exec('pragma busy_timeout = 5000; pragma journal_mode = wal; pragma foreign_keys = on')
    database.exec(CREATE_TABLES)
    return new Kysely<Tables>({ dialect: new SqliteDialect({ database }) })
  },
  stop: (db) => db.destroy(),
  health: (db) => sql`select 1`.execute(db),
})
