import { href } from 'espalier/page'
import { redirect } from 'h3'
import { NoteId } from '../../../_lib/schemas.ts'
import { route } from './$delete.post'

export default route({ params: NoteId }, async ({ params, locals, services }) => {
  await services.notes.delete(locals.user.id, params.id)
  return redirect(href('/notes'), 303)
})
