import { rateLimit, redisStore } from 'espalier/middleware'

/** One limiter, and so one count, for every route that takes a password. */
export const limitAttempts = rateLimit(({ config, services }) => ({
  name: 'attempts',
  ...config.auth.attempts,
  store: services.redis && redisStore(services.redis),
}))
