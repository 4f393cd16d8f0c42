import type { AppContext } from 'espalier'
import { Kysely, Migrator, SqliteAdapter } from 'kysely'
import * as initial from './migrations/001-initial.ts'
import * as pinned from './migrations/002-pinned.ts'
import { postgres } from './postgres.ts'
import { changeSchema } from './sqlite.ts'
import type { Tables } from './tables.ts'

// To change the schema, add a file and list it here. Never edit or rename one that has been released.
const migrations = { '001-initial': initial, '002-pinned': pinned }

/** Applies all the migrations that are due, or none if one fails, and gives their names. One process at a time gets to. */
export async function migrate({ services: { db }, config, log }: AppContext) {
  if (db.getExecutor().adapter instanceof SqliteAdapter) return changeSchema(db, toLatest)
  // A migration takes as long as it takes, and so does the wait for another process's.
  const patient = new Kysely<Tables>({ dialect: await postgres({ ...config.database, timeout: 0 }, log) })
  return toLatest(patient).finally(() => patient.destroy())
}

async function toLatest(db: Kysely<Tables>) {
  const migrator = new Migrator({ db, provider: { getMigrations: async () => migrations } })
  const { error, results = [] } = await migrator.migrateToLatest()
  if (error) throw new Error('The database could not be migrated', { cause: error })
  return results.map((result) => result.migrationName)
}
