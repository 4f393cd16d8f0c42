import type { SqlBool } from 'kysely'
import type { Db } from '../db/tables.ts'

/** Who is asking: it decides `following` and `favorited`. */
export type Viewer = { id: number } | undefined

export interface Profile {
  username: string
  bio: string | null
  image: string | null
  following: boolean
}

/** Every user as the viewer sees them. Articles and comments join it to get their authors in the same query. */
export const selectProfiles = (db: Db, viewer: Viewer) =>
  db.selectFrom('users').select(({ exists, selectFrom }) => [
    'users.id',
    'username',
    'bio',
    'image',
    exists(
      selectFrom('follows')
        .select('followedId')
        .whereRef('followedId', '=', 'users.id')
        .where('followerId', '=', viewer?.id ?? null),
    ).as('following'),
  ])

type ProfileRow = Omit<Profile, 'following'> & { following: SqlBool }

export function toProfile({ username, bio, image, following }: ProfileRow): Profile {
  return { username, bio, image, following: Boolean(following) }
}
