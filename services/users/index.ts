import { randomUUID } from 'node:crypto'
import { defineService } from 'espalier'
import db from '../db/index.ts'
import { hashPassword, verifyPassword } from './passwords.ts'

interface Credentials {
  email: string
  password: string
}

export default defineService({
  needs: { db },
  start: ({ services: { db }, config: { auth } }) => ({
    /** Undefined if the email is taken. The database decides that, so two requests at once cannot both win. */
    async register({ email, password }: Credentials) {
      const password_hash = await hashPassword(password, auth.password_cost)
      return db
        .insertInto('users')
        .values({ id: randomUUID(), email, password_hash, created_at: new Date().toISOString() })
        .onConflict((conflict) => conflict.column('email').doNothing())
        .returning(['id', 'email'])
        .executeTakeFirst()
    },

    /** Undefined if the email or the password is wrong. */
    async verify({ email, password }: Credentials) {
      const user = await db.selectFrom('users').selectAll().where('email', '=', email).executeTakeFirst()
      if (user) return (await verifyPassword(password, user.password_hash)) ? { id: user.id, email } : undefined
      // The same work as for a known email, so that the time does not tell which accounts exist.
      await hashPassword(password, auth.password_cost)
      return undefined
    },
  }),
})
