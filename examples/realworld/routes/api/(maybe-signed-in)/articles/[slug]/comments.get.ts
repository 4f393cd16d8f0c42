import { ManyComments } from '#lib/output.ts'
import { route } from './$comments.get'

export default route({ responses: { 200: ManyComments } }, async ({ params, locals, services }) => {
  const article = await services.articles.get(params.slug, locals.user)
  return { comments: await services.comments.list(article.id, locals.user) }
})
