import { z } from 'zod'

export default z.object({
  // Drizzle, and the recipes that build on it
  database: z.object({ url: z.url() }),
  // better-auth
  auth: z.object({ url: z.url(), secret: z.string().min(32) }),
  // A timed job
  cleanup: z.object({ schedule: z.string().default('0 3 * * *') }).prefault({}),
  // A queue
  queue: z.object({ redis_url: z.url(), concurrency: z.int().min(0).default(4) }),
  // Uploads and downloads
  uploads: z.object({ folder: z.string().default('data/uploads') }).prefault({}),
})
