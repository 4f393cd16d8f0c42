import { randomUUID } from 'node:crypto'
import { AppError, defineService } from 'espalier'
import db from '../db/index.ts'
import { fromCursor, toCursor } from './cursor.ts'
import { hasWords } from './search.ts'

const COLUMNS = ['id', 'title', 'text', 'folder', 'pinned', 'created_at', 'updated_at'] as const

const SORTS = {
  newest: { column: 'created_at', direction: 'desc', beyond: '<' },
  oldest: { column: 'created_at', direction: 'asc', beyond: '>' },
  title: { column: 'title', direction: 'asc', beyond: '>' },
} as const

interface Content {
  title: string
  text: string
  folder: string
  pinned?: boolean
}

interface Listing {
  sort: keyof typeof SORTS
  limit: number
  cursor?: string
  folder?: string
  /** Words that must all be in the title or the text. */
  search?: string
  pinned_first?: boolean
}

const missing = () => AppError.notFound('There is no such note')

/** Every query names the user, so another user's note is the same 404 as one that does not exist. */
export default defineService({
  needs: { db },
  start: ({ services: { db } }) => ({
    async list(user_id: string, { sort, limit, cursor, folder, search, pinned_first }: Listing) {
      const { column, direction, beyond } = SORTS[sort]
      let query = db.selectFrom('notes').select(COLUMNS).where('user_id', '=', user_id)
      if (folder) query = query.where('folder', '=', folder)
      if (search) query = query.where(hasWords(db, search))
      if (cursor) {
        const { id, value, pinned } = fromCursor(cursor)
        query = query.where((where) => {
          const later = where(where.refTuple(column, 'id'), beyond, where.tuple(value, id))
          if (!pinned_first) return later
          return pinned ? later.or('pinned', '=', false) : later.and('pinned', '=', false)
        })
      }
      if (pinned_first) query = query.orderBy('pinned', 'desc')
      // One more than was asked for tells whether there is a next page.
      const rows = await query
        .orderBy(column, direction)
        .orderBy('id', direction)
        .limit(limit + 1)
        .execute()
      const last = rows.length > limit ? rows[limit - 1] : undefined
      return { notes: rows.slice(0, limit), next: last ? toCursor(last.id, last[column], last.pinned) : null }
    },

    /** How many notes each folder has, by name. Those in no folder count under ''. */
    async countByFolder(user_id: string) {
      const counts = await db
        .selectFrom('notes')
        .select(['folder', db.fn.countAll<number>().as('count')])
        .where('user_id', '=', user_id)
        .groupBy('folder')
        .execute()
      // Sorted here, because each database has its own collation.
      return counts.toSorted((a, b) => a.folder.localeCompare(b.folder, 'en'))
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

    update(user_id: string, id: string, changes: Partial<Content>) {
      // To pin a note is not to edit it.
      const onlyPins = changes.pinned !== undefined && Object.keys(changes).length === 1
      return db
        .updateTable('notes')
        .set(onlyPins ? changes : { ...changes, updated_at: new Date().toISOString() })
        .where((where) => where.and({ id, user_id }))
        .returning(COLUMNS)
        .executeTakeFirstOrThrow(missing)
    },

    async delete(user_id: string, id: string) {
      await db
        .deleteFrom('notes')
        .where((where) => where.and({ id, user_id }))
        .returning('id')
        .executeTakeFirstOrThrow(missing)
    },
  }),
})
