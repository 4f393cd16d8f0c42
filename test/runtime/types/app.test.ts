import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { REPO } from '../../support/fixture.ts'
import { typedApp, typeErrors } from '../../support/types.ts'

test('services, config and createApp follow their folders, with no React installed', async () => {
  const app = typedApp({
    'config/schema.ts': `import { z } from 'zod'
      export default z.object({ db: z.object({ url: z.string().default(''), pool: z.number().optional() }) })`,
    'services/db.ts': `import { defineService } from 'espalier'
      class Db { #open = true; constructor(readonly url: string) {} query(sql: string) { return [sql, this.#open] } }
      export default defineService({
        start: async ({ config, log, services }) => {
          log.info(config.server.port)
          // @ts-expect-error not needed
          services.db
          return new Db(config.db.url)
        },
        stop: (db, { config }) => db.query(config.name),
        health: (db) => is<Db>()(db),
      })`,
    'services/user-store/index.ts': `import { defineService, type AppEvent } from 'espalier'
      import db from '../db.ts'
      export default defineService({
        needs: { main: db },
        start: ({ services }) => ({ url: services.main.url, of: (event: AppEvent) => event.services.db.url }),
        stop: (_, { services }) => is<string>()(services.main.url),
      })
      // @ts-expect-error no service
      defineService({ needs: { db: 'db' }, start: () => 1 })
      // @ts-expect-error misspelt
      defineService({ start: () => 1, close: () => {} })`,
    'services/untyped.ts': 'export default JSON.parse("")',
    'services/2fa.ts': `import { defineService } from 'espalier'\nexport default defineService({ start: () => 2 })`,
    'middleware/options.ts': `import { middleware, type AppContext } from 'espalier'
      const make = <T>(options: (context: AppContext) => T) => middleware((e, next) => next({ options: options(e) }))
      export default make(({ services }) => services.userStore.url)`,
    'middleware/standard.ts': `import { bearerAuth, cors, requestId, requestLog } from 'espalier/middleware'
      export default [requestId(), requestLog(), cors(({ services }) => ({ origins: [services.db.url] })),
        bearerAuth(async (token, { services }) => (token ? { url: services.db.url } : undefined))]`,
    'routes/index.ts': `import { route } from './$index'
      export const GET = route(({ services, config, locals }) => {
        is<{ options: string; requestId: string; user: { url: string } }>()(locals)
        is<number>()(services['2fa'])
        is<unknown>()(services.untyped)
        is<number | undefined>()(config.db.pool)
        // @ts-expect-error no such service
        services.mail
        // @ts-expect-error no such key
        config.mail
      })`,
    'lifecycle.ts': `import type { LifecycleHook } from 'espalier'
      export const onStart: LifecycleHook = ({ services, config }) => services.db.query(config.db.url)`,
    'script.ts': `import { createApp } from 'espalier/app'
      const app = await createApp({
        config: { server: { port: 0, trust_proxy: ['::1'] }, db: { pool: 1 } },
        services: { db: { query: (sql) => [sql], calls: [] }, '2fa': 3 },
        onStart: [({ services }) => is<string>()(services.db.url)],
        onStop: async ({ log }) => log.info('bye'),
      })
      await createApp({ services: { db: app.services.db } })
      is<string>()(app.config.db.url)
      is<Promise<void>>()(app.stop())
      is<'name' | 'config' | 'services' | 'manifest' | 'h3' | 'request' | 'fetch' | 'listen' | 'runUntil' | 'stop'>()('' as keyof typeof app)
      // @ts-expect-error a number
      await createApp({ config: { server: { port: '0' } } })
      // @ts-expect-error no such key
      await createApp({ config: { db: { size: 1 } } })
      // @ts-expect-error no such service
      await createApp({ services: { mail: {} } })
      // @ts-expect-error a string
      await createApp({ services: { db: { url: 1 } } })`,
  })
  for (const name of ['react', 'react-dom', '@types']) app.remove(`node_modules/${name}`)
  fs.mkdirSync(app.path('node_modules/@types'))
  fs.symlinkSync(path.join(REPO, 'node_modules/@types/node'), app.path('node_modules/@types/node'), 'junction')
  expect(await typeErrors(app)).toBe('')
})

test('a broken module is reported once, and the other types hold', async () => {
  const app = typedApp({
    'config/schema.ts': 'export const schema = 1',
    'services/db.ts': 'export {}',
    'middleware/a.ts': `export { default } from './missing.ts'`,
    'middleware/b.ts': `import { middleware } from './$b'\nexport default middleware((_, next) => next({ b: 1 }))`,
    'middleware/c.ts': '',
    'routes/index.ts': `import { route } from './$index'
      export const GET = route(({ locals, services, config }) => {
        is<{ b: number }>()(locals)
        is<unknown>()(services.db)
        is<string>()(config.name)
      })`,
  })
  expect(await typeErrors(app)).toMatch(/^middleware\/a\.ts.*missing.*\ntsc ended/)
})
