import { OneArticle } from '#lib/output.ts'
import { route } from './$favorite'

export const POST = route({ responses: { 200: OneArticle } }, async ({ locals: { article, user }, services }) => {
  await services.articles.favorite(article.id, user.id)
  return { article: await services.articles.get(article.slug, user) }
})

export const DELETE = route({ responses: { 200: OneArticle } }, async ({ locals: { article, user }, services }) => {
  await services.articles.unfavorite(article.id, user.id)
  return { article: await services.articles.get(article.slug, user) }
})
