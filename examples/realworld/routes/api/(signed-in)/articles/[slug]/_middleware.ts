import { middleware } from './$_middleware'

export default middleware(async ({ params, locals, services }, next) =>
  next({ article: await services.articles.get(params.slug, locals.user) }),
)
