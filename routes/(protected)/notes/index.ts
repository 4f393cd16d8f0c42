import { Folder, Paging } from '../../_lib/schemas.ts'
import { route } from './$index'

export const GET = route(
  { query: Paging.extend({ folder: Folder.default('') }) },
  async ({ query, locals, services }) => ({
    ...(await services.notes.list(locals.user.id, query)),
    sort: query.sort,
    folder: query.folder,
  }),
)
