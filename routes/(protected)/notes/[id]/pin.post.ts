import { href } from 'espalier/page'
import { redirectBack } from 'h3'
import { z } from 'zod'
import { NoteId } from '../../../_lib/schemas.ts'
import { route } from './$pin.post'

export default route({ params: NoteId, accepts: ['form'], body: z.object({ pinned: z.boolean() }) }, async (event) => {
  await event.services.notes.update(event.locals.user.id, event.params.id, event.body)
  return redirectBack(event, { status: 303, allowQuery: true, fallback: href('/notes') })
})
