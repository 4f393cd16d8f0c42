import { Worker, type Job } from 'bullmq'
import { defineService } from 'espalier'
import redis from './redis.ts'

const report = async (job: Job<{ text: string }>) => ({ words: job.data.text.split(/\s+/).length })

export default defineService({
  needs: { redis },
  start({ config, services, log }) {
    const { concurrency } = config.queue
    if (concurrency === 0) return undefined
    return new Worker('reports', report, { connection: services.redis, concurrency })
      .on('failed', (job, err) => log.error({ err, job: job?.id }, 'A report failed'))
      .on('error', (err) => log.error({ err }, 'The report worker failed'))
  },
  // This waits for the jobs that are running.
  stop: (worker) => worker?.close(),
})
