import { forbidden } from '#lib/errors.ts'
import { CommentParams } from '#lib/input.ts'
import { route } from './$[id].delete'

export default route({ params: CommentParams }, async ({ params, locals: { article, user }, services }) => {
  const comment = await services.comments.get(article.id, params.id, user)
  if (comment.authorId !== user.id) throw forbidden('comment')
  await services.comments.remove(comment.id)
})
