import { betterAuth } from 'better-auth'
import { getMigrations } from 'better-auth/db/migration'
import { defineService } from 'espalier'
import db from './db/index.ts'

export default defineService({
  needs: { db },
  async start({ config, services }) {
    const options = {
      baseURL: config.auth.url,
      secret: config.auth.secret,
      database: services.db.$client,
      emailAndPassword: { enabled: true },
    }
    await (await getMigrations(options)).runMigrations()
    return betterAuth(options)
  },
})
