import { defineService } from 'espalier'
import { notFound } from '#lib/errors.ts'
import db from '../db/index.ts'
import { selectProfiles, toProfile, type Viewer } from './select.ts'

export default defineService({
  needs: { db },
  start: ({ services: { db } }) => ({
    async get(username: string, viewer: Viewer) {
      const row = await selectProfiles(db, viewer).where('username', '=', username).executeTakeFirst()
      if (!row) throw notFound('profile')
      return { id: row.id, ...toProfile(row) }
    },

    async follow(followerId: number, followedId: number) {
      await db
        .insertInto('follows')
        .values({ followerId, followedId })
        .onConflict((conflict) => conflict.doNothing())
        .execute()
    },

    async unfollow(followerId: number, followedId: number) {
      await db.deleteFrom('follows').where('followerId', '=', followerId).where('followedId', '=', followedId).execute()
    },
  }),
})
