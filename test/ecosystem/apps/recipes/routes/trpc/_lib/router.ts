import { initTRPC } from '@trpc/server'
import type { Services } from 'espalier'
import { z } from 'zod'
import { notes } from '../../../services/db/schema.ts'

const t = initTRPC.context<{ services: Services }>().create()

export const router = t.router({
  count: t.procedure.query(({ ctx }) => ctx.services.db.$count(notes)),
  add: t.procedure.input(z.object({ text: z.string().min(1) })).mutation(async ({ ctx, input }) => {
    await ctx.services.db.insert(notes).values(input)
  }),
})

export type Router = typeof router
