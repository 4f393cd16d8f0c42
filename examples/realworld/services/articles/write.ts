import type { Config } from 'espalier'
import type { Selectable } from 'kysely'
import type { z } from 'zod'
import { notFound, taken } from '#lib/errors.ts'
import type { NewArticle } from '#lib/input.ts'
import type { Db, Tables } from '../db/tables.ts'
import { slugOf } from './slug.ts'

export type Draft = z.output<typeof NewArticle>['article']
export type Stored = Selectable<Tables['articles']>

interface Context {
  db: Db
  config: Config
}

/** A unique index cannot hold this rule, since it is a setting. Call it in the transaction that writes the title. */
async function checkTitle({ db, config }: Context, authorId: number, title: string) {
  if (!config.unique_titles) return
  const own = db.selectFrom('articles').select('id').where('authorId', '=', authorId)
  if (await own.where('title', '=', title).executeTakeFirst()) throw taken('title')
}

async function setTags(db: Db, articleId: number, names: string[]) {
  const tags = [...new Set(names)].map((name) => ({ articleId, name }))
  await db.deleteFrom('tags').where('articleId', '=', articleId).execute()
  if (tags.length > 0) await db.insertInto('tags').values(tags).execute()
}

/** Gives the new article's slug. */
export async function createArticle(
  { db, config }: Context,
  authorId: number,
  { tagList = [], ...text }: Draft,
): Promise<string> {
  const slug = slugOf(text.title)
  const now = new Date().toISOString()
  await db.transaction().execute(async (tx) => {
    await checkTitle({ db: tx, config }, authorId, text.title)
    const { id } = await tx
      .insertInto('articles')
      .values({ ...text, slug, authorId, createdAt: now, updatedAt: now })
      .returning('id')
      .executeTakeFirstOrThrow()
    await setTags(tx, id, tagList)
  })
  return slug
}

/** Gives the article's slug, which follows its title. */
export async function updateArticle(
  { db, config }: Context,
  old: Stored,
  { tagList, ...text }: Partial<Draft>,
): Promise<string> {
  const newTitle = text.title === old.title ? undefined : text.title
  // An edit always moves the time on, even within one millisecond.
  const updatedAt = new Date(Math.max(Date.now(), Date.parse(old.updatedAt) + 1)).toISOString()
  return db.transaction().execute(async (tx) => {
    if (newTitle) await checkTitle({ db: tx, config }, old.authorId, newTitle)
    const row = await tx
      .updateTable('articles')
      .set({ ...text, slug: newTitle && slugOf(newTitle), updatedAt })
      .where('id', '=', old.id)
      .returning('slug')
      .executeTakeFirst()
    if (!row) throw notFound('article')
    if (tagList) await setTags(tx, old.id, tagList)
    return row.slug
  })
}
