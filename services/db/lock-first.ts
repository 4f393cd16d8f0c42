import type { SqliteDatabase } from 'kysely'
import type { Database } from 'libsql'

const WRITE = /^\s*(insert|update|delete|replace|with|create|alter|drop)\b/i
const BEGIN = /^\s*begin\b/i

/**
 * Takes the write lock before a statement that needs it. libsql leaves a prepared statement open if it times out on the
 * lock, and later writes on that connection then seem to succeed and are never committed. `exec` has no such fault.
 */
export function lockFirst(database: Database): SqliteDatabase {
  return {
    close: () => database.close(),
    get inTransaction() {
      return database.inTransaction
    },
    prepare(sql) {
      const statement = database.prepare(sql)
      const locked = <Result>(action: () => Result) =>
        WRITE.test(sql) && !database.inTransaction ? database.transaction(action).immediate() : action()

      return {
        reader: statement.reader,
        iterate: (values) => statement.iterate(values),
        all: (values) => locked(() => statement.all(values)),
        run(values) {
          if (!BEGIN.test(sql)) return locked(() => statement.run(values))
          database.exec('begin immediate')
          return { changes: 0, lastInsertRowid: 0 }
        },
      }
    },
  }
}
