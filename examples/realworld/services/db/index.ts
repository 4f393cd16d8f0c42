import { defineService } from 'espalier'
import { Kysely, sql } from 'kysely'
// The starter's, which waits for another process's lock and loses no write to it.
import { sqlite } from '../../../../services/db/sqlite.ts'
import { CREATE_TABLES, type Tables } from './tables.ts'

export default defineService({
  async start({ config }) {
    const db = new Kysely<Tables>({ dialect: await sqlite(config.database.file) })
    for (const statement of CREATE_TABLES.trim().split(/;\s+/)) await sql.raw(statement).execute(db)
    return db
  },
  stop: (db) => db.destroy(),
  health: (db) => sql`select 1`.execute(db),
})
