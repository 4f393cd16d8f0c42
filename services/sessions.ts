import { createHash, randomBytes } from 'node:crypto'
import { defineService } from 'espalier'
import db from './db/index.ts'

const DAY = 24 * 60 * 60 * 1000

// Only a token's hash is stored, so a copy of the database signs nobody in.
const hash = (token: string) => createHash('sha256').update(token).digest('hex')

/** Pages carry a session's token in a cookie, and the API as a bearer token. */
export default defineService({
  needs: { db },
  start: ({ services: { db }, config }) => ({
    async create(user_id: string) {
      const token = randomBytes(32).toString('base64url')
      const created_at = new Date().toISOString()
      const expires_at = new Date(Date.now() + config.auth.session_days * DAY).toISOString()
      await db.deleteFrom('sessions').where('expires_at', '<=', created_at).execute()
      await db
        .insertInto('sessions')
        .values({ token_hash: hash(token), user_id, created_at, expires_at })
        .execute()
      return { token, expires_at }
    },

    /** The user, with the `session` to give to `revoke`. Undefined if the token is unknown or has expired. */
    userOf: (token: string) =>
      db
        .selectFrom('sessions')
        .innerJoin('users', 'users.id', 'sessions.user_id')
        .select(['users.id', 'users.email', 'sessions.token_hash as session'])
        .where('token_hash', '=', hash(token))
        .where('expires_at', '>', new Date().toISOString())
        .executeTakeFirst(),

    async revoke(session: string) {
      await db.deleteFrom('sessions').where('token_hash', '=', session).execute()
    },
  }),
})
