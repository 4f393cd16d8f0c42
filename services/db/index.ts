import { defineService } from 'espalier'
import { Kysely, sql } from 'kysely'
import { postgres } from './postgres.ts'
import { sqlite } from './sqlite.ts'
import type { Tables } from './tables.ts'

export default defineService({
  async start({ config, log }) {
    const { url, timeout } = config.database
    const dialect = url.startsWith('sqlite:')
      ? await sqlite(url.slice('sqlite:'.length), timeout)
      : await postgres(config.database, log)
    return new Kysely<Tables>({ dialect })
  },
  stop: (db) => db.destroy(),
  health: (db) => sql`select 1`.execute(db),
})
