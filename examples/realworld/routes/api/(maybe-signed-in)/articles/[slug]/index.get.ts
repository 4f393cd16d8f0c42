import { OneArticle } from '#lib/output.ts'
import { route } from './$index.get'

export default route({ responses: { 200: OneArticle } }, async ({ params, locals, services }) => ({
  article: await services.articles.get(params.slug, locals.user),
}))
