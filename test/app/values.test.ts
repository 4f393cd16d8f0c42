import { sql, type RawBuilder } from 'kysely'
import { expect, test } from 'vitest'
import { app } from './support.ts'

// These hold on SQLite and on PostgreSQL.
const { db } = app.services

/** What comes back from a column of this type, both from the insert and from a select. */
function stored(type: string, value: unknown) {
  return db.transaction().execute(async (db) => {
    const rows = async (query: RawBuilder<unknown>) => (await query.execute(db)).rows
    await rows(sql`create temporary table sample (value ${sql.raw(type)})`)
    const returned = await rows(sql`insert into sample values (${sql.val(value)}) returning value`)
    const selected = await rows(sql`select value from sample`)
    await rows(sql`drop table sample`)
    expect(returned).toEqual(selected)
    return (selected[0] as { value: unknown }).value
  })
}

test.each([
  ['boolean', true, true],
  ['boolean', false, false],
  ['boolean', null, null],
  ['integer', -7, -7],
  ['bigint', 7n, 7],
  ['bigint', Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER],
  ['bigint', 2n ** 63n - 1n, 2n ** 63n - 1n],
  ['bigint', -(2n ** 63n), -(2n ** 63n)],
  ['double precision', 0.1, 0.1],
  ['double precision', 1e300, 1e300],
  ['text', 7, '7'],
  ['text', '007', '007'],
  ['text', 'half \ud83c', 'half \ufffd'],
  ['bytea', Buffer.from([0, 255]), Buffer.from([0, 255])],
  ['bytea', new Uint8Array([1, 2, 3]).subarray(1), Buffer.from([2, 3])],
])('a value in a %s column comes back (%#)', async (type, value, expected) => {
  expect(await stored(type, value)).toEqual(expected)
})

test.each([
  [undefined],
  [NaN],
  [Infinity],
  [2n ** 63n],
  [new Date()],
  [{ a: 1 }],
  [[1]],
  [new ArrayBuffer(1)],
  [Symbol()],
])('a value that the two databases would treat differently is refused (%#)', async (value) => {
  await expect(stored('text', value)).rejects.toThrow('SQL parameter 1 is not')
  await expect(sql`select ${1}, ${sql.val(value)}`.execute(db)).rejects.toThrow('SQL parameter 2 is not')
})

test("a NUL is the client's mistake", async () => {
  await expect(stored('text', 'a\0b')).rejects.toMatchObject({ status: 400 })
})
