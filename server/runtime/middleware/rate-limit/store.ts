import type { Logger } from 'pino'

export const OPEN: unique symbol = Symbol.for('espalier.rateLimitStore')

export interface Rule {
  /** The same in every process for one limiter, and for no other. */
  id: string
  limit: number
  windowMs: number
}

/** Counts a request and gives the milliseconds to wait, or undefined where the store cannot say. It never rejects. */
export type SharedCounter = (key: string) => Promise<number | undefined> | undefined

/** Counts that several processes share. `redisStore()` makes one. */
export interface RateLimitStore {
  readonly [OPEN]: (rule: Rule, log: Logger) => SharedCounter
}
