import { Errors } from '#lib/output.ts'
import { middleware } from './$_middleware'

export default middleware({ responses: { 404: Errors } }, async ({ params, locals, services }, next) =>
  next({ article: await services.articles.get(params.slug, locals.user) }),
)
