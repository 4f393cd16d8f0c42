import { drizzle } from 'drizzle-orm/node-postgres'
import { migrate } from 'drizzle-orm/node-postgres/migrator'
import { defineService } from 'espalier'
import migrationsFolder from '../../migrations?path'

export default defineService({
  async start({ config, log }) {
    const db = drizzle(config.database.url)
    // Without a listener, an idle connection that breaks is an uncaught exception.
    db.$client.on('error', (err) => log.warn({ err }, 'Lost a database connection'))
    await migrate(db, { migrationsFolder })
    return db
  },
  stop: (db) => db.$client.end(),
  health: (db) => db.execute('select 1'),
})
