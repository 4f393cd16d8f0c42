import { z } from 'zod'
import { notes } from '../services/db/schema.ts'
import { route } from './$notes'

export const GET = route(({ services }) => services.db.select().from(notes).orderBy(notes.id))

export const POST = route(
  { body: z.object({ text: z.string(), expires: z.coerce.date().optional() }) },
  async ({ body, services }) => {
    const [note] = await services.db.insert(notes).values(body).returning()
    return note
  },
)
