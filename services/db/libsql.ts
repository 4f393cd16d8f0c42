import type { SqliteDatabase } from 'kysely'
import type { Database } from 'libsql'
import { checkParameter, toInteger } from './values.ts'

/** libsql, taking and giving the values that pg does. */
export function withValues(database: Database): SqliteDatabase {
  database.defaultSafeIntegers(true)
  return {
    close: () => database.close(),
    get inTransaction() {
      return database.inTransaction
    },
    prepare(sql) {
      const statement = database.prepare(sql)
      const all = (values: readonly unknown[]) => {
        const types = new Map(statement.columns().map(({ name, type }) => [name, type]))
        const rows = statement.all(values.map(bind)) as Record<string, unknown>[]
        for (const row of rows) for (const name in row) row[name] = read(row[name], types.get(name))
        return rows
      }
      return {
        reader: statement.reader,
        all,
        // libsql cannot close a statement that was read half way, which would keep its view of the database.
        iterate: (values) => all(values).values(),
        run: (values) => statement.run(values.map(bind)),
      }
    },
  }
}

/** libsql aborts the process at a value that it does not know, a boolean too, and binds every number as a fraction. */
function bind(value: unknown, index: number) {
  const checked = checkParameter(value, index)
  return typeof checked === 'boolean' || Number.isSafeInteger(checked) ? BigInt(checked as boolean | number) : checked
}

function read(value: unknown, type?: string | null) {
  if (typeof value === 'bigint') return type?.toLowerCase() === 'boolean' ? value !== 0n : toInteger(value)
  return value instanceof ArrayBuffer ? Buffer.from(value) : value
}
