import knex from 'knex'
import directory from '../../migrations?path'
import { route } from './$knex'

export const GET = route(async ({ config }) => {
  const db = knex({ client: 'pg', connection: config.postgres, migrations: { directory } })
  try {
    await db.migrate.latest()
    await db('baskets').insert({ fruit: 'pear' })
    return await db('baskets').first()
  } finally {
    await db.destroy()
  }
})
