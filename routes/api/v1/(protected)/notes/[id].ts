import { z } from 'zod'
import { Note, NoteChanges, NoteId } from '../../../../_lib/schemas.ts'
import { route } from './$[id]'

export const GET = route(
  { summary: 'Read a note', params: NoteId, responses: { 200: Note } },
  ({ params, locals, services }) => services.notes.get(locals.user.id, params.id),
)

export const PATCH = route(
  { summary: 'Change a note', params: NoteId, body: NoteChanges, responses: { 200: Note } },
  ({ params, body, locals, services }) => services.notes.update(locals.user.id, params.id, body),
)

export const DELETE = route(
  { summary: 'Delete a note', params: NoteId, responses: { 204: z.void() } },
  ({ params, locals, services }) => services.notes.delete(locals.user.id, params.id),
)
