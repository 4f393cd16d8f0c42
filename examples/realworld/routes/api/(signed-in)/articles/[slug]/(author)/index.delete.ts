import { route } from './$index.delete'

export default route(({ locals, services }) => services.articles.remove(locals.article.id))
