import { ManyTags } from '#lib/output.ts'
import { route } from './$tags.get'

export default route({ responses: { 200: ManyTags } }, async ({ services }) => ({
  tags: await services.articles.tags(),
}))
