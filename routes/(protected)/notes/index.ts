import { defer } from 'espalier'
import { Folder, Paging, Search } from '../../_lib/schemas.ts'
import { route } from './$index'

export const GET = route(
  { query: Paging.extend({ folder: Folder.default(''), search: Search.default('') }) },
  async ({ query, locals: { user }, services: { notes } }) => ({
    ...(await notes.list(user.id, { ...query, pinned_first: true })),
    sort: query.sort,
    folder: query.folder,
    search: query.search,
    // A navigation shows the list without waiting for this.
    counts: defer(notes.countByFolder(user.id)),
  }),
)
