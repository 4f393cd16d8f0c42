import { defineService } from 'espalier'
import db from '../db/index.ts'
import type { Viewer } from '../profiles/select.ts'
import { getArticle, listArticles, type Filter } from './read.ts'
import { createArticle, updateArticle, type Draft, type Stored } from './write.ts'

export default defineService({
  needs: { db },
  start: ({ services: { db }, config }) => ({
    get: (slug: string, viewer: Viewer) => getArticle(db, slug, viewer),
    list: (filter: Filter, viewer: Viewer) => listArticles(db, filter, viewer, config.list_bodies),
    create: (authorId: number, draft: Draft) => createArticle({ db, config }, authorId, draft),
    update: (article: Stored, changes: Partial<Draft>) => updateArticle({ db, config }, article, changes),

    async remove(id: number) {
      await db.deleteFrom('articles').where('id', '=', id).execute()
    },

    async favorite(articleId: number, userId: number) {
      await db
        .insertInto('favorites')
        .values({ articleId, userId })
        .onConflict((conflict) => conflict.doNothing())
        .execute()
    },

    async unfavorite(articleId: number, userId: number) {
      await db.deleteFrom('favorites').where('articleId', '=', articleId).where('userId', '=', userId).execute()
    },

    /** The tags in use, the most used first. */
    async tags() {
      const query = db.selectFrom('tags').select('name').groupBy('name')
      const rows = await query.orderBy(db.fn.countAll(), 'desc').orderBy('name').execute()
      return rows.map((row) => row.name)
    },
  }),
})
