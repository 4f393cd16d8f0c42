import { ArticleChanges } from '#lib/input.ts'
import { OneArticle } from '#lib/output.ts'
import { route } from './$index.put'

export default route({ body: ArticleChanges, responses: { 200: OneArticle } }, async ({ body, locals, services }) => {
  const slug = await services.articles.update(locals.article, body.article)
  return { article: await services.articles.get(slug, locals.user) }
})
