import { z } from 'zod'

// The values are in default.yaml. A variable overrides one: APP_DATABASE_URL sets database.url.
export default z.object({
  database: z.object({
    url: z
      .string()
      .regex(/^(sqlite:(?!\/\/)|postgres(ql)?:\/\/)./, 'Use sqlite:path/to/file.db or postgres://user@host/database'),
    pool_size: z.int().min(1),
    timeout: z.number().positive().max(86_400).default(5),
  }),
  redis: z.object({
    url: z
      .string()
      .regex(/^$|^rediss?:\/\/./, 'Use redis://host:port or rediss://host:port')
      .optional(),
  }),
  auth: z.object({
    session_days: z.int().min(1).max(400),
    password_cost: z.int().min(4).max(20),
    attempts: z.object({ limit: z.int().min(1), window: z.int().min(1) }),
  }),
})
