import { setTimeout as sleep } from 'node:timers/promises'
import { Cron } from 'croner'
import { lt } from 'drizzle-orm'
import { defineService } from 'espalier'
import db from './db/index.ts'
import { notes } from './db/schema.ts'

export default defineService({
  needs: { db },
  start: ({ config, services, log }) =>
    new Cron(
      config.cleanup.schedule,
      { protect: true, catch: (err) => log.error({ err }, 'The clean-up failed') },
      async () => {
        await services.db.delete(notes).where(lt(notes.expires, new Date()))
      },
    ),
  async stop(job) {
    job.stop()
    while (job.isBusy()) await sleep(50)
  },
})
