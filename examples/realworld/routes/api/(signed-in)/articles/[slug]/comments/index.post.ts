import { reply } from 'espalier'
import { NewComment } from '#lib/input.ts'
import { OneComment } from '#lib/output.ts'
import { route } from './$index.post'

export default route({ body: NewComment, responses: { 201: OneComment } }, async ({ body, locals, services }) => {
  const { article, user } = locals
  const id = await services.comments.add(article.id, user.id, body.comment.body)
  return reply(201, { comment: await services.comments.get(article.id, id, user) })
})
