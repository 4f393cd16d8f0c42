import type { LifecycleHook } from 'espalier'
import { migrate } from './services/db/migrate.ts'

// Runs after the services have started, and before the first request.
export const onStart: LifecycleHook = async (app) => {
  for (const migration of await migrate(app)) app.log.info({ migration }, 'Migrated the database')
}
