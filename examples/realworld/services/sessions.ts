import { createHash, randomBytes } from 'node:crypto'
import { defineService } from 'espalier'
import db from './db/index.ts'

const DAY = 86_400_000

/** Only hashes are stored, so a copy of the database signs nobody in. */
const hash = (token: string) => createHash('sha256').update(token).digest('hex')
const now = () => new Date().toISOString()

export default defineService({
  needs: { db },
  start: ({ services: { db }, config }) => ({
    /** Gives a new token. */
    async open(userId: number) {
      const token = randomBytes(32).toString('base64url')
      const expiresAt = new Date(Date.now() + config.session_days * DAY).toISOString()
      await db.deleteFrom('sessions').where('userId', '=', userId).where('expiresAt', '<=', now()).execute()
      await db
        .insertInto('sessions')
        .values({ tokenHash: hash(token), userId, expiresAt })
        .execute()
      return token
    },

    userOf: (token: string) =>
      db
        .selectFrom('sessions')
        .innerJoin('users', 'users.id', 'sessions.userId')
        .select(['id', 'username', 'email', 'bio', 'image'])
        .where('tokenHash', '=', hash(token))
        .where('expiresAt', '>', now())
        .executeTakeFirst(),

    async closeOthers(userId: number, token: string) {
      await db.deleteFrom('sessions').where('userId', '=', userId).where('tokenHash', '!=', hash(token)).execute()
    },
  }),
})
