import { Migrator, SqliteAdapter, type Kysely } from 'kysely'
import * as initial from './migrations/001-initial.ts'
import { changeSchema } from './sqlite.ts'
import type { Tables } from './tables.ts'

// To change the schema, add a file and list it here. Never edit or rename one that has been released.
const migrations = { '001-initial': initial }

/** Applies all the migrations that are due, or none if one fails, and gives their names. One process at a time gets to. */
export function migrate(db: Kysely<Tables>) {
  return db.getExecutor().adapter instanceof SqliteAdapter ? changeSchema(db, toLatest) : toLatest(db)
}

async function toLatest(db: Kysely<Tables>) {
  const migrator = new Migrator({ db, provider: { getMigrations: async () => migrations } })
  const { error, results = [] } = await migrator.migrateToLatest()
  if (error) throw new Error('The database could not be migrated', { cause: error })
  return results.map((result) => result.migrationName)
}
