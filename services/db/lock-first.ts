import { setTimeout as sleep } from 'node:timers/promises'
import { SqliteDriver, type CompiledQuery, type DatabaseConnection } from 'kysely'
import type { Database } from 'libsql'
import { withValues } from './libsql.ts'

const COMMENTS = /^(\s|--.*|\/\*[^]*?\*\/)*/
const READ = /^(select|values|explain|with(?![^]*\b(insert|update|delete|replace)\b))\b/i
/** A transaction around these would fail, or change what they do. */
const ALONE = /^(pragma(?!.*(optimize|incremental_vacuum))|vacuum|attach|detach|commit|rollback)\b/i

/**
 * Takes SQLite's write lock before a statement that needs it, for two reasons. SQLite's own wait for the lock stops the
 * whole process. And libsql leaves a prepared statement open if it finds the lock taken, so that later writes seem to
 * succeed and are never committed. `exec` has no such fault.
 */
export class LockFirstDriver extends SqliteDriver {
  readonly #libsql: Database
  readonly #timeout: number

  constructor(database: Database, timeout: number) {
    super({ database: withValues(database) })
    this.#libsql = database
    this.#timeout = timeout
  }

  /** Even to ask a closed database about its transaction would abort the process. */
  get #database() {
    if (!this.#libsql.open) throw new Error('The database has been closed')
    return this.#libsql
  }

  override async acquireConnection(): Promise<DatabaseConnection> {
    const connection = await super.acquireConnection()
    return {
      executeQuery: (query) => this.#execute(connection, query),
      streamQuery: (query, size) => connection.streamQuery(query, size),
    }
  }

  async #execute<Row>(connection: DatabaseConnection, query: CompiledQuery) {
    const sql = query.sql.replace(COMMENTS, '')
    if (this.#database.inTransaction || READ.test(sql)) return connection.executeQuery<Row>(query)
    if (ALONE.test(sql)) {
      if (this.#database.prepare(sql).reader) return connection.executeQuery<Row>(query)
      await whenFree(() => this.#database.exec(sql), this.#timeout)
      return { rows: [] }
    }

    // Other queries have the connection while this one waits, unless it asked to have it alone.
    const pause = /^begin exclusive/i.test(sql) ? nap : () => this.#stepAside()
    await whenFree(() => this.#database.exec('begin immediate'), this.#timeout, pause)
    if (/^begin\b/i.test(sql)) return { rows: [] }
    try {
      const result = await connection.executeQuery<Row>(query)
      this.#database.exec('commit')
      return result
    } finally {
      // After some errors, a full disk among them, SQLite has rolled back by itself.
      if (this.#database.inTransaction) this.#database.exec('rollback')
    }
  }

  async #stepAside() {
    await super.releaseConnection()
    await nap()
    await super.acquireConnection()
  }
}

/** Tries `action` until no other process has the lock, for at most `seconds`. */
export async function whenFree(action: () => unknown, seconds: number, pause = nap) {
  const deadline = performance.now() + seconds * 1000
  for (;;) {
    try {
      return await action()
    } catch (error) {
      if (!String(error).includes('database is locked') || performance.now() > deadline) throw error
      await pause()
    }
  }
}

const nap = () => sleep(Math.random() * 20)
