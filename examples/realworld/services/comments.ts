import { defineService } from 'espalier'
import { notFound } from '#lib/errors.ts'
import db from './db/index.ts'
import type { Db } from './db/tables.ts'
import { selectProfiles, toProfile, type Viewer } from './profiles/select.ts'

const selectComments = (db: Db, articleId: number, viewer: Viewer) =>
  db
    .selectFrom('comments')
    .innerJoin(selectProfiles(db, viewer).as('author'), 'author.id', 'comments.authorId')
    .selectAll('comments')
    .select(['username', 'bio', 'image', 'following'])
    .where('articleId', '=', articleId)

export default defineService({
  needs: { db },
  start: ({ services: { db } }) => ({
    /** Oldest first. */
    async list(articleId: number, viewer: Viewer) {
      const rows = await selectComments(db, articleId, viewer).orderBy('comments.id').execute()
      return rows.map((row) => ({ ...row, author: toProfile(row) }))
    },

    async get(articleId: number, id: number, viewer: Viewer) {
      const row = await selectComments(db, articleId, viewer).where('comments.id', '=', id).executeTakeFirst()
      if (!row) throw notFound('comment')
      return { ...row, author: toProfile(row) }
    },

    /** Gives the new comment's id. */
    async add(articleId: number, authorId: number, body: string) {
      const now = new Date().toISOString()
      const { id } = await db
        .insertInto('comments')
        .values({ articleId, authorId, body, createdAt: now, updatedAt: now })
        .returning('id')
        .executeTakeFirstOrThrow()
        .catch((error: unknown) => {
          // The article can be deleted while the comment's text is still arriving.
          throw String(error).includes('FOREIGN KEY') ? notFound('article') : error
        })
      return id
    },

    async remove(id: number) {
      await db.deleteFrom('comments').where('id', '=', id).execute()
    },
  }),
})
