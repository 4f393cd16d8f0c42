import { defineService } from 'espalier'

// Undefined without `redis.url`. It has no health check, because the app goes on serving while Redis is away.
export default defineService({
  async start({ config, log }) {
    if (!config.redis.url) return undefined
    const { Redis } = await import('ioredis')
    const redis = new Redis(config.redis.url, { lazyConnect: true, connectTimeout: 2000, commandTimeout: 2000 })
    redis.on('error', (err) => log.debug({ err }, 'Redis failed'))
    await redis.connect().catch((err: unknown) => log.warn({ err }, 'Redis is not reachable yet'))
    return redis
  },
  stop: (redis) => redis?.disconnect(),
})
