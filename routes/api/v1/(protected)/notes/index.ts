import { reply } from 'espalier'
import { href } from 'espalier/page'
import { Listing, NewNote, Note, NotePage } from '../../../../_lib/schemas.ts'
import { route } from './$index'

export const GET = route(
  { summary: 'List notes', query: Listing, responses: { 200: NotePage } },
  ({ query, locals, services }) => services.notes.list(locals.user.id, query),
)

export const POST = route(
  { summary: 'Write a note', body: NewNote, responses: { 201: Note } },
  async ({ body, locals, services }) => {
    const note = await services.notes.create(locals.user.id, body)
    return reply(201, note, { location: href('/api/v1/notes/[id]', { params: { id: note.id } }) })
  },
)
