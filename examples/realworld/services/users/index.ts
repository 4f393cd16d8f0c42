import { defineService } from 'espalier'
import type { z } from 'zod'
import { taken, unauthorized } from '#lib/errors.ts'
import type { Credentials, NewUser, UserChanges } from '#lib/input.ts'
import db from '../db/index.ts'
import { hashPassword, verifyPassword } from './password.ts'

/** The unique indexes decide, since two requests could both pass a check made beforehand. */
function explainConflict(error: unknown): never {
  const field = /UNIQUE constraint failed: users\.(\w+)/.exec(String(error))?.[1]
  throw field ? taken(field) : error
}

export default defineService({
  needs: { db },
  start: ({ services: { db } }) => ({
    async register({ password, ...user }: z.output<typeof NewUser>['user']) {
      return db
        .insertInto('users')
        .values({ ...user, passwordHash: await hashPassword(password) })
        .returningAll()
        .executeTakeFirstOrThrow()
        .catch(explainConflict)
    },

    async verify({ email, password }: z.output<typeof Credentials>['user']) {
      const user = await db.selectFrom('users').selectAll().where('email', '=', email).executeTakeFirst()
      const matches = await verifyPassword(password, user?.passwordHash)
      if (!user || !matches) throw unauthorized('credentials', 'invalid')
      return user
    },

    async update(id: number, { password, ...changes }: z.output<typeof UserChanges>['user']) {
      return db
        .updateTable('users')
        .set({ ...changes, passwordHash: password && (await hashPassword(password)) })
        .where('id', '=', id)
        .returningAll()
        .executeTakeFirstOrThrow()
        .catch(explainConflict)
    },
  }),
})
