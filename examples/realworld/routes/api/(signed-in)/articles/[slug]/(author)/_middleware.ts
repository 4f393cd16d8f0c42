import { forbidden } from '#lib/errors.ts'
import { middleware } from './$_middleware'

export default middleware(({ locals }, next) => {
  if (locals.article.authorId !== locals.user.id) throw forbidden('article')
  return next()
})
