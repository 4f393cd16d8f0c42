import { AppError } from 'espalier'
import { z } from 'zod'
import { route } from './$[id]'

export const GET = route({ params: z.object({ id: z.uuid() }) }, async ({ params, services }) => {
  const state = await services.reports.getJobState(params.id)
  const job = await services.reports.getJob(params.id)
  if (!job) throw AppError.notFound('No such report')
  return { state, report: job.returnvalue }
})
