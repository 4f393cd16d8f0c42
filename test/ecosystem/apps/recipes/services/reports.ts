import { Queue } from 'bullmq'
import { defineService } from 'espalier'
import redis from './redis.ts'

export default defineService({
  needs: { redis },
  start: ({ services }) =>
    new Queue<{ text: string }, { words: number }>('reports', {
      connection: services.redis,
      defaultJobOptions: { attempts: 3, removeOnComplete: 1000, removeOnFail: 1000 },
    }),
  stop: (queue) => queue.close(),
})
