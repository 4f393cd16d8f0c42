import { Search } from '#lib/input.ts'
import { ManyArticles } from '#lib/output.ts'
import { route } from './$index.get'

export default route({ query: Search, responses: { 200: ManyArticles } }, ({ query, locals, services }) =>
  services.articles.list(query, locals.user),
)
