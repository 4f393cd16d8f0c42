import { expect, test } from 'vitest'
import { fixture } from '../../support/fixture.ts'

test("they are typed by the app's folders, and add to its locals", async () => {
  const app = fixture({
    'config/schema.ts': `import { z } from 'zod'
      export default z.object({ frontend: z.string() })`,
    'services/users.ts': `import { defineService } from 'espalier'
      export default defineService({ start: () => new Map<string, { id: number }>() })`,
    'services/redis.ts': `import { defineService } from 'espalier'
      import { Redis } from 'ioredis'
      export default defineService({ start: () => new Redis({ lazyConnect: true }) })`,
    'middleware/all.ts': `import { cors, csrf, rateLimit, redisStore, requestId, requestLog, securityHeaders } from 'espalier/middleware'
      export default [
        requestId(),
        requestLog(),
        securityHeaders(({ config }) => ({ 'x-frame-options': false, 'permissions-policy': config.name })),
        cors(({ config }) => ({ origins: [config.frontend], methods: '*' })),
        csrf(),
        rateLimit(({ services }) => ({ limit: 1, window: 1, store: redisStore(services.redis), key: (event) => event.params.id })),
      ]
      // @ts-expect-error
      cors(({ config }) => ({ origins: config.missing }))
      // @ts-expect-error
      rateLimit({ limit: 1, window: 1, key: ({ services }) => services.missing })`,
    'routes/me/_middleware.ts': `import { bearerAuth } from 'espalier/middleware'
      export default bearerAuth(async (token, { services }) => token.length > 3 && services.users.get(token))`,
    'routes/me/index.ts': `import type { AppEvent } from 'espalier'
      import { rateLimit } from 'espalier/middleware'
      import { route } from './$index'
      const byUser = rateLimit({ limit: 1, window: 1, key: (event: AppEvent<{ user: { id: number } }>) => event.locals.user.id })
      export const GET = route({ use: [byUser] }, ({ locals }) => {
        // @ts-expect-error
        locals.user.missing
        return locals satisfies { requestId: string; user: { id: number } }
      })
      export const PUT = route({ use: [rateLimit({ limit: 1, window: 1, key: ({ locals }) => locals.user.id })] }, () => 1)`,
    'routes/open.ts': `import type { AppEvent } from 'espalier'
      import { bearerAuth, rateLimit } from 'espalier/middleware'
      import { route } from './$open'
      const byUser = rateLimit({ limit: 1, window: 1, key: (event: AppEvent<{ user: string }>) => event.locals.user })
      // @ts-expect-error
      export const GET = route({ use: [byUser] }, () => 1)
      export const PUT = route({ use: [bearerAuth((token) => token), byUser] }, ({ locals }) => locals.user.length)
      route({ use: [bearerAuth((token) => token, () => ({ scheme: 'Token', optional: false }))] }, ({ locals }) => locals.user.length)
      route({ use: [bearerAuth((token) => token, { optional: true })] }, ({ locals }) => {
        // @ts-expect-error
        locals.user.length
        return locals.user?.length
      })
      // @ts-expect-error
      route({ use: [bearerAuth((token) => token, ({ config }) => ({ optional: config.name === '' })), byUser] }, () => 1)`,
  })
  await app.ok('espalier', ['sync'])
  expect(await app.run('tsc', ['--noEmit'])).toMatchObject({ status: 0, output: '' })
})
