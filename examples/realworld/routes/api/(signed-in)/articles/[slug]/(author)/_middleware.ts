import { forbidden } from '#lib/errors.ts'
import { Errors } from '#lib/output.ts'
import { middleware } from './$_middleware'

export default middleware({ responses: { 403: Errors } }, ({ locals }, next) => {
  if (locals.article.authorId !== locals.user.id) throw forbidden('article')
  return next()
})
