import type { Socket } from 'node:net'
import type { AppContext, Config } from 'espalier'
import { PostgresDialect, PostgresDriver, type DatabaseConnection } from 'kysely'
import type { Client } from 'pg'
import { checkParameter, toInteger } from './values.ts'

/** A query may take `timeout` seconds. With 0 it may take any time. */
export async function postgres({ url, pool_size, timeout }: Config['database'], log: AppContext['log']) {
  const { Pool } = await import('pg')
  const pool = new Pool({
    connectionString: url,
    max: pool_size,
    connectionTimeoutMillis: 3000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    // oxlint-disable-next-line typescript/no-misused-promises -- pg waits for it, whatever its type says
    async onConnect(client) {
      // An 'error' event that nothing listens to ends the process. The pool replaces a lost connection by itself.
      client.on('error', (err) => log.debug({ err }, 'A database connection failed'))
      // pg gives a bigint, and so a count, as text.
      client.setTypeParser(20, toInteger)
      if (timeout) await limitTime(client as Client, Math.ceil(timeout * 1000))
    },
  })
  pool.on('error', (err) => log.warn({ err }, 'An idle database connection was lost'))
  const dialect = new PostgresDialect({ pool })
  dialect.createDriver = () => new Driver({ pool, onCreateConnection: checkParameters })
  return dialect
}

/** The server ends a slow query. If even that is not heard of a second later, the connection is dead, and is closed. */
function limitTime(client: Client, milliseconds: number) {
  const socket = client.connection.stream as Socket
  let answered = 0
  client.on('drain', () => (answered = socket.bytesWritten))
  socket.setTimeout(milliseconds + 1000).on('timeout', () => {
    if (socket.bytesWritten > answered) socket.destroy(new Error('PostgreSQL did not answer within database.timeout'))
  })
  // The server may never hear of the close, and must not keep that connection's locks for good.
  return client.query(
    `set statement_timeout = ${milliseconds}; set idle_in_transaction_session_timeout = ${milliseconds * 6}`,
  )
}

async function checkParameters(connection: DatabaseConnection) {
  const execute = connection.executeQuery.bind(connection)
  connection.executeQuery = async (query) => execute({ ...query, parameters: query.parameters.map(checkParameter) })
}

class Driver extends PostgresDriver {
  /** A rollback fails when the connection is lost, which undoes the transaction too. Its error would hide the first one. */
  override rollbackTransaction(...args: Parameters<PostgresDriver['rollbackTransaction']>) {
    return super.rollbackTransaction(...args).catch(() => {})
  }
}
