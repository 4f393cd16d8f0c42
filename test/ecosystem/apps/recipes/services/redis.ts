import { defineService } from 'espalier'
import { Redis } from 'ioredis'

export default defineService({
  // BullMQ's workers need commands to wait through an outage.
  start: ({ config, log }) =>
    new Redis(config.queue.redis_url, { maxRetriesPerRequest: null }).on('error', (err) =>
      log.warn({ err }, 'Redis failed'),
    ),
  stop: (redis) => redis.disconnect(),
  health: (redis) => redis.ping(),
})
