import { href } from 'espalier/page'
import { redirect } from 'h3'
import { NoteForm } from '../../_lib/schemas.ts'
import { route } from './$new.post'

export default route({ accepts: ['form'], body: NoteForm }, async ({ body, locals, services }) => {
  await services.notes.create(locals.user.id, body)
  return redirect(href('/notes'), 303)
})
