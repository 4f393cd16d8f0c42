import { z } from 'zod'
import { Folder, Listing, NotePage } from '../../../../_lib/schemas.ts'
import { route } from './$[...folder]'

// A wildcard takes the rest of the path: /api/v1/folders/garden/pears has the folder 'garden/pears'.
export const GET = route(
  {
    summary: 'List the notes in a folder',
    params: z.object({ folder: Folder.min(1) }),
    query: Listing,
    responses: { 200: NotePage },
  },
  ({ params, query, locals, services }) => services.notes.list(locals.user.id, { ...query, folder: params.folder }),
)
