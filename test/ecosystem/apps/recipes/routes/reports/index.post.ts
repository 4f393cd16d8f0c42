import { reply } from 'espalier'
import { z } from 'zod'
import { route } from './$index.post'

export default route({ body: z.object({ text: z.string() }) }, async ({ body, services }) => {
  const job = await services.reports.add('report', body, { jobId: crypto.randomUUID() })
  return reply(202, undefined, { location: `/reports/${job.id}` })
})
