import { href } from 'espalier/page'
import { redirect } from 'h3'
import { NoteForm, NoteId } from '../../../_lib/schemas.ts'
import { route } from './$index'

export const GET = route({ params: NoteId }, ({ params, locals, services }) =>
  services.notes.get(locals.user.id, params.id),
)

export const POST = route(
  { params: NoteId, accepts: ['form'], body: NoteForm },
  async ({ params, body, locals, services }) => {
    await services.notes.update(locals.user.id, params.id, body)
    return redirect(href('/notes/[id]', { params }), 303)
  },
)
