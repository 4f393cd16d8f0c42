import { expect, test } from 'vitest'
import { typedApp, typeErrors } from '../../support/types.ts'

const guard = (run: string) => `import { middleware } from './$_middleware'\nexport default middleware(${run})`
const sees = (locals: string, name = 'index') => `import { route } from './$${name}'
  export const GET = route(({ locals }) => is<${locals}>()(locals))`

/** A folder whose middleware has this body, and a route that must get these locals. */
const folder = (name: string, run: string, locals: string) => ({
  [`routes/${name}/_middleware.ts`]: guard(run),
  [`routes/${name}/index.ts`]: sees(locals),
})

const SHARED = `import { defineMiddleware } from 'h3'
  import { middleware, type AppEvent, type Middleware, type MiddlewareEvent, type Next } from 'espalier'
  export const auth = middleware((_, next) => next({ user: { admin: true } }))
  export const paid = middleware(async (_, next) => next({ plan: 'pro' }))
  export const numbered = middleware((_, next) => next({ plan: 1 }))
  export const nothing = middleware((_, next) => next())
  export const wider = middleware((_, next) => next({ plan: 'pro', seats: 1 }))
  export const requireAdmin = middleware(({ locals }: MiddlewareEvent<{ user: { admin: boolean } }>, next) =>
    locals.user.admin ? next({ role: 'admin' as const }) : new Response(null, { status: 403 }))
  export const fromH3 = defineMiddleware((_, next) => next())
  export const bare = (_: MiddlewareEvent, _next: Next): unknown => undefined
  export const bareAdding = (_: AppEvent, next: Next) => next({ bare: 1 })
  export const loose: Middleware = auth
  export const declared: Middleware<{ plan: string }> = paid
  export const provide = <T>(value: T) => middleware((_, next) => next({ value }))`

test('locals follow what each middleware passes to next', async () => {
  const app = typedApp({
    'routes/index.ts': sees('{}'),
    ...folder('a', '(_, next) => next({ a: 1, key: 1 })', '{ a: number; key: number }'),
    ...folder('a/b', '({ locals }, next) => next({ b: [locals.a] })', '{ a: number; key: number; b: number[] }'),
    ...folder(
      'a/b/(c)/c',
      '({ locals }, next) => next({ key: `${locals.key}` })',
      '{ a: number; key: string; b: number[] }',
    ),
    ...folder('a/maybe', `(e, next) => e.query.x ? next({ key: '' }) : next()`, '{ a: number; key: string | number }'),
    ...folder(
      'early',
      `async (e, next) => {
        if (e.query.a) return new Response('no')
        if (e.query.b) return { status: 1 }
        if (e.query.c) return {}
        if (e.query.d) return 'text'
        if (e.query.e) return null
        if (e.query.f) throw new Error()
        return next({ user: 1 })
      }`,
      '{ user: number }',
    ),
    ...folder(
      'some',
      'async (e, next) => { if (e.query.a) return next(); return next({ user: 1 }) }',
      '{ user?: number }',
    ),
    ...folder(
      'quiet',
      'async (e, next) => { if (e.query.a) return next({ user: 1 }); await next() }',
      '{ user?: number }',
    ),
    ...folder('inline', '(e, next) => next(e.query.a ? { user: 1 } : undefined)', '{ user?: number }'),
    ...folder(
      'differ',
      `async (e, next) => { if (e.query.a) return next({ both: 1, a: 1 }); return next({ both: '', b: 1 }) }`,
      '{ both: string | number; a?: number; b?: number }',
    ),
    ...folder(
      'more',
      'async (e, next) => e.query.a ? next({ a: 1, b: 1 }) : next({ a: 1 })',
      '{ a: number; b?: number }',
    ),
    ...folder('never', '() => { throw new Error() }', '{}'),
    ...folder(
      'after',
      `async (_, next) => {
        const response = await next({ x: 1 })
        const plain: Response = response
        plain.headers.set('a', 'b')
        return response
      }`,
      '{ x: number }',
    ),
    ...folder('throws', '(_, next) => next.orThrow({ x: 1 }).finally(() => {})', '{ x: number }'),
    'services/db.ts': `import { defineService } from 'espalier'
      export default defineService({ start: () => ({ transaction: <T>(run: (tx: Date) => Promise<T>) => run(new Date()) }) })`,
    ...folder('tx', '({ services }, next) => services.db.transaction((tx) => next.orThrow({ tx }))', '{ tx: Date }'),

    'shared.ts': SHARED,
    'routes/list/_middleware.ts': `import * as m from '../../shared.ts'
      import { middleware } from './$_middleware'
      export default [m.fromH3, m.auth, m.nothing, m.bare, m.loose, m.paid, m.wider, () => {},
        middleware((e, next) => e.query.a ? next({ own: 1 }) : next())]`,
    'routes/list/index.ts': sees('{ user: { admin: boolean }; plan: string; seats: number; own?: number }'),
    'routes/list/admin/_middleware.ts': `import { requireAdmin } from '../../../shared.ts'\n${guard('requireAdmin')}`,
    'routes/list/admin/index.ts': `import { route } from './$index'\nexport const GET = route((e) => is<'admin'>()(e.locals.role))`,
    'routes/bare/_middleware.ts': `import * as m from '../../shared.ts'\nexport default [m.fromH3, m.bareAdding]`,
    'routes/bare/index.ts': sees('{ bare: number }'),
    'routes/tuple/_middleware.ts': `import * as m from '../../shared.ts'\nexport default [m.paid, m.numbered] as const`,
    'routes/tuple/index.ts': sees('{ plan: number }'),
    'routes/untyped/_middleware.ts': 'export default JSON.parse("")',
    'routes/untyped/index.ts': sees('{}'),
    ...folder('untyped/below', '(_, next) => next({ x: 1 })', '{ x: number }'),
    ...folder('a/record', '(e, next) => next(e.query)', '{ a: number; key: number }'),
    ...folder('any', '(_, next) => next(JSON.parse(""))', '{}'),
    'routes/js/_middleware.js': guard('(_, next) => next({ x: 1 })'),
    'routes/js/index.ts': sees('{ x: number }'),

    'routes/use/[id].ts': `import * as m from '../../shared.ts'
      import { middleware, route } from './$[id]'
      const own = middleware(({ params }, next) => next({ id: params.id }))
      route({ use: m.paid }, (e) => is<{ plan: string }>()(e.locals))
      route({ use: [] }, (e) => is<{}>()(e.locals))
      route({ use: [own, m.fromH3, m.paid, m.numbered] }, (e) => is<{ id: string; plan: number }>()(e.locals))
      route({ use: [m.auth, m.requireAdmin] }, (e) => is<'admin'>()(e.locals.role))
      route({ use: [m.provide(new Date())] }, (e) => is<{ value: Date }>()(e.locals))
      route({ use: [(e, next) => next({ id: e.params.id })] }, (e) => is<{ id: string }>()(e.locals))
      route({ use: [middleware((e, next) => next({ id: e.params.id }))] }, (e) => is<{ id: string }>()(e.locals))
      route({ use: Math.random() ? [m.paid] : [] }, (e) => is<{ plan?: string }>()(e.locals))
      const list = [m.auth, m.requireAdmin]
      route({ use: list }, (e) => is<'admin'>()(e.locals.role))
      route({ use: [...list, m.paid] }, (e) => is<string>()(e.locals.plan))
      // @ts-expect-error nothing adds the user
      route({ use: [m.requireAdmin] }, () => 1)
      // @ts-expect-error the user comes too late
      route({ use: [m.requireAdmin, m.auth] }, () => 1)
      // @ts-expect-error nothing adds the user
      middleware(m.requireAdmin)
      // @ts-expect-error no middleware
      route({ use: ['auth'] }, () => 1)
      // @ts-expect-error only an object can be added
      middleware((_, next) => next(1))`,
  })
  expect(await typeErrors(app)).toBe('')
})

test('global middleware comes first, in order, and an error handler may have none of it', async () => {
  const app = typedApp(
    {
      'src/global/2.first.ts': `import { middleware } from './$2.first'
        export default middleware((e, next) => {
          is<{}>()(e.locals)
          is<string | undefined>()(e.params.anything)
          is<string | undefined>()(e.route?.path)
          return next({ id: 1 })
        })`,
      'src/global/10.second/index.ts': `import { middleware } from './$index'
        export default middleware(({ locals }, next) => next({ twice: locals.id * 2 }))`,
      'src/http/index.ts': sees('{ id: number; twice: number }'),
      'src/http/[org]/_middleware.ts': guard('({ params }, next) => next({ id: params.org })'),
      'src/http/[org]/_slash.ts': sees('{ id: string; twice: number }', '_slash'),
      'src/http/[org]/_fallback.ts': sees('{ id: string; twice: number }', '_fallback'),
      'src/http/[org]/a.get.ts': sees('{ id: string; twice: number }', 'a.get'),
      'src/http/[org]/old/_mount.ts': `import type { Params } from './$_mount'
        export default () => is<{ org: string }>()({} as Params)`,
      'src/http/[org]/_error.ts': `import type { ErrorHandler } from './$_error'
        export default ((error, { locals, params }) => {
          is<{ id?: string | number; twice?: number }>()(locals)
          is<string | undefined>()(params.org)
          return { code: error.code }
        }) satisfies ErrorHandler`,
    },
    { routes: 'src/http', middleware: 'src/global' },
  )
  expect(await typeErrors(app)).toBe('')
})
