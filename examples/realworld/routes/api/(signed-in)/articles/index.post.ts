import { reply } from 'espalier'
import { NewArticle } from '#lib/input.ts'
import { OneArticle } from '#lib/output.ts'
import { route } from './$index.post'

export default route({ body: NewArticle, responses: { 201: OneArticle } }, async ({ body, locals, services }) => {
  const slug = await services.articles.create(locals.user.id, body.article)
  return reply(201, { article: await services.articles.get(slug, locals.user) })
})
