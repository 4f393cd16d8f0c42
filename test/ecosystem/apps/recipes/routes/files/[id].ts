import { reply } from 'espalier'
import { z } from 'zod'
import { route } from './$[id]'

export const GET = route({ params: z.object({ id: z.uuid() }) }, async ({ params, services }) =>
  reply(200, await services.files.open(params.id), { 'content-disposition': 'attachment' }),
)
