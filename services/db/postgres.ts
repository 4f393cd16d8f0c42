import type { AppContext, Config } from 'espalier'
import { PostgresDialect } from 'kysely'

export async function postgres({ url, pool_size }: Config['database'], log: AppContext['log']) {
  const { Pool } = await import('pg')
  const pool = new Pool({
    connectionString: url,
    max: pool_size,
    connectionTimeoutMillis: 3000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  })
  // An 'error' event that nothing listens to ends the process. The pool replaces a lost connection by itself.
  pool.on('error', (err) => log.warn({ err }, 'An idle database connection was lost'))
  pool.on('connect', (client) => client.on('error', (err) => log.debug({ err }, 'A database connection failed')))
  return new PostgresDialect({ pool })
}
