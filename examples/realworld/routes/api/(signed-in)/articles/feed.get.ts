import { Page } from '#lib/input.ts'
import { ManyArticles } from '#lib/output.ts'
import { route } from './$feed.get'

export default route({ query: Page, responses: { 200: ManyArticles } }, ({ query, locals, services }) =>
  services.articles.list({ ...query, followerId: locals.user.id }, locals.user),
)
