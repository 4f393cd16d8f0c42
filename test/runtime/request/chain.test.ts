import { setTimeout as sleep } from 'node:timers/promises'
import { basicAuth, onRequest } from 'h3'
import { expect, test, vi } from 'vitest'
import { defineRoute as route } from '../../../server/runtime/handlers/define.ts'
import { AppError, reply } from '../../../server/runtime/index.ts'
import { defineMiddleware as middleware } from '../../../server/runtime/request/chain.ts'
import { ask } from '../../support/client.ts'
import { memoryApp } from '../../support/memory.ts'

const guarded = (guards: unknown, GET: unknown = () => 'handled', more = {}) =>
  memoryApp({ 'routes/_middleware.ts': { default: guards }, 'routes/index.ts': { GET }, ...more })

test('requests go in by global, folder and use, and responses come back in reverse', async () => {
  const order: string[] = []
  const step = (name: string) =>
    middleware(async (_, next) => {
      order.push(name)
      await next({ last: name })
      order.push(`/${name}`)
    })
  const app = await memoryApp({
    'middleware/a.ts': { default: [step('global 1'), step('global 2')] },
    'routes/_middleware.ts': { default: step('root') },
    'routes/a/_middleware.ts': { default: step('folder') },
    'routes/a/index.ts': { GET: route({ use: [step('use')] }, (event) => event.locals) },
  })
  expect((await ask(app, 'GET /a')).body).toEqual({ last: 'use' })
  const inward = ['global 1', 'global 2', 'root', 'folder', 'use']
  expect(order).toEqual([...inward, ...inward.toReversed().map((name) => `/${name}`)])
})

test('nothing is async unless the app is', async () => {
  let result: unknown
  const app = await guarded([middleware((_, next) => (result = next())), middleware((_, next) => next()), () => {}])
  await ask(app, 'GET /')
  expect(result).toBeInstanceOf(Response)
})

test('next() runs the rest once, and never throws', async () => {
  const handler = vi.fn(() => Promise.reject(AppError.conflict()))
  const app = await guarded(
    middleware(async (event, next) => {
      const [first, second] = [await next(), await next()]
      return [first === second, first.status, event.error?.code]
    }),
    handler,
  )
  expect((await ask(app, 'GET /')).body).toEqual([true, 409, 'CONFLICT'])
  expect(handler).toHaveBeenCalledOnce()
})

test('next.orThrow() throws the error, which gives the same response if it is let through', async () => {
  const seen: unknown[] = []
  const transaction = middleware((_, next) =>
    next.orThrow().catch((error) => Promise.reject((seen.push(error.code), error))),
  )
  const rebuilds = middleware(async (_, next) => {
    const response = (await next()) as unknown as Response
    return new Response(response.body, response)
  })
  const onError = vi.fn(() => ({ by: 'inner' }))
  const app = await memoryApp({
    'routes/_middleware.ts': { default: [transaction, transaction, rebuilds] },
    'routes/a/_error.ts': { default: onError },
    'routes/a/thrown.ts': { GET: () => Promise.reject(AppError.forbidden()) },
    'routes/a/returned.ts': { GET: () => reply(400, 'no error') },
  })
  expect(await ask(app, 'GET /a/thrown')).toMatchObject({ status: 403, body: { by: 'inner' } })
  expect((await ask(app, 'GET /a/returned')).status).toBe(400)
  expect(seen).toEqual(['FORBIDDEN', 'FORBIDDEN'])
  expect(onError).toHaveBeenCalledOnce()
})

test.each([
  ['a silent middleware()', middleware(() => {}), 500],
  ['a silent async middleware()', middleware(async () => {}), 500],
  ['one that calls next too late', middleware((_, next) => void setTimeout(() => void next())), 500],
  ['one that returns false', () => false, 200],
  ['a bare function that sets a status', async (event) => void (event.res.status = 302), 302],
  ["h3's basicAuth", basicAuth({ password: 'secret' }), 401],
])('the handler does not run behind %s', async (_, guard, status) => {
  const handler = vi.fn()
  expect((await ask(await guarded(guard, handler), 'GET /')).status).toBe(status)
  await sleep(5)
  expect(handler).not.toHaveBeenCalled()
})

test('a bare function that returns nothing continues, and changing the URL does not reroute', async () => {
  const guards = [
    onRequest(() => {}),
    (event) => void (event.res.status = 201),
    (event) => void (event.url = new URL('http://localhost/other')),
  ]
  const app = await guarded(guards, undefined, { 'routes/other.ts': { GET: () => 'other' } })
  expect(await ask(app, 'GET /')).toMatchObject({ status: 201, text: 'handled' })
})

test('a route that is wrapped in another function still runs its use', async () => {
  const inner = route({ use: [() => reply(401)] }, () => 'secret')
  expect((await ask(await memoryApp({ 'routes/index.ts': { GET: (event) => inner(event) } }), 'GET /')).status).toBe(
    401,
  )
})

test('global middleware sees the route, and wraps the answers that no file gives', async () => {
  const app = await memoryApp({
    'middleware/a.ts': {
      default: (event) => void event.res.headers.set('x-route', JSON.stringify([event.route, event.context.params])),
    },
    'routes/u/[id].ts': { GET: () => 1 },
  })
  const seen = async (line: string) => JSON.parse((await ask(app, line)).headers.get('x-route')!)
  expect(await seen('POST /u/7')).toEqual([{ path: '/u/[id]', file: 'routes/u/[id].ts' }, { id: '7' }])
  expect(await seen('GET /nope')).toEqual([null, {}])
  expect(await seen('GET /u/%ZZ')).toEqual([null, {}])
})
