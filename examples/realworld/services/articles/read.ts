import { expressionBuilder, type InferResult } from 'kysely'
import { notFound } from '#lib/errors.ts'
import type { Db, Tables } from '../db/tables.ts'
import { selectProfiles, toProfile, type Viewer } from '../profiles/select.ts'

export interface Filter {
  limit: number
  offset: number
  tag?: string
  author?: string
  favorited?: string
  followerId?: number
}

/** One query gives an article with its author, tags and favorites, however many articles there are. */
const selectPreviews = (db: Db, viewer: Viewer) =>
  db
    .selectFrom('articles')
    .innerJoin(selectProfiles(db, viewer).as('author'), 'author.id', 'articles.authorId')
    .select(['articles.id', 'authorId', 'slug', 'title', 'description', 'createdAt', 'updatedAt'])
    .select(['username', 'bio', 'image', 'following'])
    .select(({ exists, fn, selectFrom }) => {
      const tags = selectFrom('tags').whereRef('articleId', '=', 'articles.id')
      const favorites = selectFrom('favorites').whereRef('articleId', '=', 'articles.id')
      return [
        tags
          .select((tag) => tag.fn<string>('json_group_array', ['name']).as('names'))
          .$asScalar()
          .as('tags'),
        favorites.select(fn.countAll<number>().as('count')).$asScalar().as('favoritesCount'),
        exists(favorites.select('userId').where('userId', '=', viewer?.id ?? null)).as('favorited'),
      ]
    })

function toPreview(row: InferResult<ReturnType<typeof selectPreviews>>[number]) {
  const tagList: string[] = JSON.parse(row.tags)
  return { ...row, tagList: tagList.sort(), favorited: Boolean(row.favorited), author: toProfile(row) }
}

function matching({ tag, author, favorited, followerId }: Filter) {
  const eb = expressionBuilder<Tables, 'articles'>()
  const userNamed = (name: string) => eb.selectFrom('users').select('users.id').where('username', '=', name)
  const tagged = eb.selectFrom('tags').select('articleId')
  const favorites = eb.selectFrom('favorites').select('articleId')
  const followed = eb.selectFrom('follows').select('followedId')

  const tests = []
  if (tag) tests.push(eb('articles.id', 'in', tagged.where('name', '=', tag)))
  if (author) tests.push(eb('authorId', 'in', userNamed(author)))
  if (favorited) tests.push(eb('articles.id', 'in', favorites.where('userId', 'in', userNamed(favorited))))
  if (followerId) tests.push(eb('authorId', 'in', followed.where('followerId', '=', followerId)))
  return eb.and(tests)
}

export async function getArticle(db: Db, slug: string, viewer: Viewer) {
  const row = await selectPreviews(db, viewer).select('body').where('slug', '=', slug).executeTakeFirst()
  if (!row) throw notFound('article')
  return { ...toPreview(row), body: row.body }
}

/** A page of articles, newest first, and the count of all that match. */
export async function listArticles(db: Db, filter: Filter, viewer: Viewer, withBodies: boolean) {
  const rows = await selectPreviews(db, viewer)
    .$if(withBodies, (query) => query.select('body'))
    .where(matching(filter))
    .orderBy('articles.id', 'desc')
    .limit(filter.limit)
    .offset(filter.offset)
    .execute()
  const { count } = await db
    .selectFrom('articles')
    .select(db.fn.countAll<number>().as('count'))
    .where(matching(filter))
    .executeTakeFirstOrThrow()
  return { articles: rows.map(toPreview), articlesCount: count }
}
