import { randomUUID } from 'node:crypto'
import { AppError, defineService } from 'espalier'
import db from '../db/index.ts'
import { fromCursor, toCursor } from './cursor.ts'

const COLUMNS = ['id', 'title', 'text', 'folder', 'created_at', 'updated_at'] as const

const SORTS = {
  newest: { column: 'created_at', direction: 'desc', beyond: '<' },
  oldest: { column: 'created_at', direction: 'asc', beyond: '>' },
  title: { column: 'title', direction: 'asc', beyond: '>' },
} as const

interface Content {
  title: string
  text: string
  folder: string
}

interface Listing {
  sort: keyof typeof SORTS
  limit: number
  cursor?: string
  folder?: string
}

const missing = () => AppError.notFound('There is no such note')

/** Every query names the user, so another user's note is the same 404 as one that does not exist. */
export default defineService({
  needs: { db },
  start: ({ services: { db } }) => ({
    async list(user_id: string, { sort, limit, cursor, folder }: Listing) {
      const { column, direction, beyond } = SORTS[sort]
      let query = db.selectFrom('notes').select(COLUMNS).where('user_id', '=', user_id)
      if (folder) query = query.where('folder', '=', folder)
      if (cursor) {
        const { id, value } = fromCursor(cursor)
        query = query.where((where) => where(where.refTuple(column, 'id'), beyond, where.tuple(value, id)))
      }
      // One more than was asked for tells whether there is a next page.
      const rows = await query
        .orderBy(column, direction)
        .orderBy('id', direction)
        .limit(limit + 1)
        .execute()
      const last = rows.length > limit ? rows[limit - 1] : undefined
      return { notes: rows.slice(0, limit), next: last ? toCursor(last.id, last[column]) : null }
    },

    create(user_id: string, content: Content) {
      const now = new Date().toISOString()
      return db
        .insertInto('notes')
        .values({ ...content, id: randomUUID(), user_id, created_at: now, updated_at: now })
        .returning(COLUMNS)
        .executeTakeFirstOrThrow()
    },

    get: (user_id: string, id: string) =>
      db
        .selectFrom('notes')
        .select(COLUMNS)
        .where((where) => where.and({ id, user_id }))
        .executeTakeFirstOrThrow(missing),

    update: (user_id: string, id: string, changes: Partial<Content>) =>
      db
        .updateTable('notes')
        .set({ ...changes, updated_at: new Date().toISOString() })
        .where((where) => where.and({ id, user_id }))
        .returning(COLUMNS)
        .executeTakeFirstOrThrow(missing),

    async delete(user_id: string, id: string) {
      await db
        .deleteFrom('notes')
        .where((where) => where.and({ id, user_id }))
        .returning('id')
        .executeTakeFirstOrThrow(missing)
    },
  }),
})
