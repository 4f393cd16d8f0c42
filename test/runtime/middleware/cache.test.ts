import { AsyncLocalStorage } from 'node:async_hooks'
import { setTimeout as sleep } from 'node:timers/promises'
import { type } from 'arktype'
import { defineHandler, fromNodeHandler, setCookie } from 'h3'
import * as v from 'valibot'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { AppError, middleware, reply, route } from '../../../server/runtime/index.ts'
import { bearerAuth, cache, compress, etag, requestId } from '../../../server/runtime/middleware/index.ts'
import type { RawMiddleware } from '../../../server/runtime/request/chain.ts'
import type { RequestEvent } from '../../../server/runtime/request/event.ts'
import { ask } from '../../support/client.ts'
import { behind, headersOf, textOf } from './support.ts'

type Headers = Record<string, string>
type Act = (event: RequestEvent, n: number) => unknown

const minute = () => cache({ seconds: 60 })
const takes = (spec: object, handler: unknown) => route(spec as never, handler as never) as Act

/** A route at /a whose answer is the number of its run, unless `act` gives another. */
async function counting(list: unknown, act?: Act, wrap = (handler: Act): unknown => handler, options?: object) {
  let runs = 0
  const handler: Act = (event) => {
    const n = ++runs
    return act?.(event, n) ?? n
  }
  const { app, request } = await behind(list, { 'routes/a.ts': { default: wrap(handler) } }, options)
  const get = async (headers?: Headers) => (await request('GET /a', headers)).body
  const each = async (...all: Headers[]) => {
    const bodies: unknown[] = []
    for (const headers of all) bodies.push(await get(headers))
    return bodies
  }
  return { app, request, get, each, runs: () => runs }
}

const before =
  (name: string, value: string): RawMiddleware =>
  ({ res }) =>
    res.headers.append(name, value)
const after =
  (name: string, value: string): RawMiddleware =>
  async (_, next) =>
    (await next()).headers.append(name, value)

test('answers to GET are kept by URL, and HEAD gets them', async () => {
  const { app, request } = await counting([requestId(), minute()])
  const lines = ['GET /a', 'GET /a', 'GET /a?b', 'POST /a', 'HEAD /a', 'HEAD /a?c', 'GET /a?c', 'GET http://other/a']
  const bodies: unknown[] = []
  for (const line of lines) bodies.push((await ask(app, line)).body)
  expect(bodies).toEqual([1, 1, 2, 3, '', '', 5, 6])
  expect((await request('GET /a', { range: 'bytes=0-0' })).body).toBe(7)
})

describe('a hit skips no middleware', () => {
  const guard = middleware((event, next) => (event.req.headers.has('x-key') ? next() : reply(403, 0)))
  const open = middleware((event) => (event.req.headers.has('x-key') ? 1 : reply(403, 0)))
  const byHand: RawMiddleware = (event, next) =>
    (middleware((_, inner) => inner()) as never as RawMiddleware)(event, next)

  test.for<[string, unknown[], (handler: Act) => unknown, number]>([
    ['further in', [minute(), guard], (handler) => handler, 1],
    ['in `use`', [minute()], (handler) => takes({ use: [guard] }, handler), 1],
    ['after cache() in `use`', [], (handler) => takes({ use: [minute(), guard] }, handler), 1],
    ['behind one that another calls', [minute(), byHand, guard], (handler) => handler, 1],
    ['in a wrapped route', [minute()], (handler) => takes({ use: guard }, handler).bind(null), 2],
    ['in a wrapped route that it answers for', [minute()], (handler) => takes({ use: open }, handler).bind(null), 1],
    ["in h3's handler", [minute()], (handler) => defineHandler({ middleware: [guard], handler } as never), 2],
    [
      "in h3's handler in a route",
      [minute()],
      (handler) =>
        takes(
          {},
          defineHandler({ middleware: [(e: RequestEvent) => (e.headerOf('x-key') ? undefined : 0)], handler } as never),
        ),
      2,
    ],
  ])('%s', async ([, list, wrap, last]) => {
    const { each } = await counting(list, undefined, wrap)
    expect(await each({ 'x-key': '1' }, {}, { 'x-key': '1' })).toEqual([1, 0, last])
  })
})

describe('what is never kept', () => {
  const marks = [
    ['cache-control', 'max-age=1, Private'],
    ['cache-control', 'no-store'],
    ['vary', '*'],
    ['vary', '"odd"'],
    ['content-security-policy', "script-src 'nonce-a'"],
  ]
  test.for(marks)('%s: %s, whoever set it', async ([name, value]) => {
    const node = fromNodeHandler((_req, res, next: () => void) => (res.setHeader(name, value), next()))
    for (const [list, act] of [
      [[minute()], (_, n) => reply(200, n, { [name]: value })],
      [[minute()], ({ res }) => res.headers.set(name, value)],
      [[before(name, value), minute()]],
      [[after(name, value), minute()]],
      [[minute(), after(name, value)]],
      [[node, minute()]],
    ] as [unknown, Act?][])
      expect(await (await counting(list, act)).each({}, {})).toEqual([1, 2])
  })

  test.for<[string, Act]>([
    ['a staged cookie', (event) => setCookie(event as never, 'a', '1')],
    ["a reply's cookie", (_, n) => reply(200, n, { 'set-cookie': 'a=1' })],
    ["a cookie on Node's response", (event) => void event.runtime!.node!.res!.setHeader('set-cookie', 'a=1')],
    ['a 201', (_, n) => reply(201, n)],
    ['a stream', (_, n) => Response.json(n)],
  ])('%s', async ([, act]) => {
    expect(await (await counting([before('set-cookie', 'a=1'), minute()], act)).each({}, {})).toEqual([1, 2])
  })
})

test("a handler that reads what Node middleware left on Node's request needs a key", async () => {
  const signIn = fromNodeHandler((req, _res, next: () => void) => {
    Object.assign(req, { user: req.headers['x-user'] })
    next()
  })
  const user: Act = (event, n) => `${Reflect.get(event.runtime!.node!.req, 'user')} ${n}`
  const users = ['ann', 'bob', 'ann'].map((name) => ({ 'x-user': name }))
  const keyed = cache({ seconds: 60, key: ({ req }) => req.headers.get('x-user') })
  expect(await (await counting([minute(), signIn], user)).each(...users)).toEqual(['ann 1', 'bob 2', 'ann 3'])
  expect(await (await counting([keyed, signIn], user)).each(...users)).toEqual(['ann 1', 'bob 2', 'ann 1'])
  expect(await (await counting([minute(), signIn])).each(...users)).toEqual([1, 1, 1])
})

test('a personal request needs a key', async () => {
  const marks: RawMiddleware = (event, next) => {
    event.context.user = event.headerOf('x-context')
    return next({ user: event.headerOf('x-local') })
  }
  const keys: Record<string, unknown> = { a: 'a', zero: 0, empty: '', object: {}, nan: NaN }
  const key = async ({ req }: { req: Request }) => keys[req.headers.get('x-key')!] as string
  for (const name of ['cookie', 'authorization', 'x-local', 'x-context']) {
    const { each } = await counting([cache({ seconds: 60, key }), marks])
    const as = (which: string) => ({ [name]: 'a', 'x-key': which })
    expect(await each({}, { [name]: 'a' }, {}, { 'x-key': 'empty' }, { 'x-key': 'object' })).toEqual([1, 2, 1, 1, 3])
    expect(await each(...['a', 'zero', 'a', 'zero', 'empty', 'empty', 'nan', 'nan'].map(as))).toEqual([
      4, 5, 4, 5, 6, 7, 8, 9,
    ])
  }
})

test("a key that fails is the request's error", async () => {
  for (const key of [() => Promise.reject(AppError.forbidden()), () => JSON.parse('')]) {
    const { request, runs } = await counting(cache({ seconds: 60, key }))
    expect([(await request('GET /a')).status >= 403, runs()]).toEqual([true, 0])
  }
  expect(() => cache({ seconds: -1 })).toThrow('seconds')
})

test.for<[string, unknown[], object, Act?]>([
  ["the handler's Vary", [], {}, ({ res }) => res.headers.set('vary', 'X-A')],
  ["a middleware's Vary, set late", [after('vary', 'x-a')], {}],
  ['a headers schema', [], { headers: z.object({ 'X-A': z.string().optional() }) }],
  ['a schema for any header', [], { headers: z.record(z.string(), z.string()) }],
])('%s keeps answers apart', async ([, list, spec, act]) => {
  const { each } = await counting([...list, minute()], act, (handler) => takes(spec, handler).bind(null))
  expect(await each({ 'x-a': '1' }, { 'x-a': '2' }, {}, { 'x-a': '' }, { 'x-a': '1' }, {})).toEqual([1, 2, 3, 4, 1, 3])
})

test("the handler's headers are kept, and those of middleware are each request's own", async () => {
  const stamp: RawMiddleware = async (event, next) => {
    const id = event.headerOf('x-id')!
    for (const name of ['x-early', 'x-same', 'x-replied', 'x-added', 'x-gone']) event.res.headers.set(name, id)
    setCookie(event as never, 'id', id)
    const pending = next()
    await Promise.resolve()
    event.res.headers.set(`x-during-${id}`, id)
    ;(await pending).headers.set('x-late', id)
  }
  const { request } = await counting([minute(), stamp], async ({ res }, n) => {
    await sleep(1)
    res.headers.set('x-same', '1')
    res.headers.append('x-added', 'own')
    res.headers.delete('x-gone')
    return reply(200, n, { 'x-replied': '1' })
  })
  await request('GET /a', { 'x-id': '1' })
  const hit = await request('GET /a', { 'x-id': '2' })
  expect([hit.body, headersOf(hit, /^x-|cookie/)]).toEqual([
    1,
    {
      'set-cookie': 'id=2; Path=/',
      'x-added': '2, own',
      'x-during-2': '2',
      'x-early': '2',
      'x-late': '2',
      'x-replied': '1',
      'x-same': '1',
    },
  ])
})

test('it works with compress() and etag() in any order', async () => {
  for (const order of ['012', '021', '102', '120', '201', '210']) {
    const all = [minute(), compress(), etag()]
    const text = 'pear '.repeat(order < '2' ? 400 : 40_000)
    const { request, runs } = await counting(
      Array.from(order, (index) => all[Number(index)]),
      () => text,
    )
    for (const encoding of ['br', 'gzip', 'identity', 'br', 'gzip']) {
      const headers = { 'accept-encoding': encoding }
      const full = await request('GET /a', headers)
      const again = await request('GET /a', { ...headers, 'if-none-match': full.headers.get('etag')! })
      expect([textOf(full) === text, full.headers.get('content-encoding') ?? 'identity', again.status]).toEqual([
        true,
        encoding,
        304,
      ])
    }
    expect(runs()).toBe(1)
  }
})

describe('requests that miss together', () => {
  const slowly = (headers: Headers) => async (_: unknown, n: number) => reply(200, await sleep(20, n), headers)

  test.for<[string, Headers, number]>([
    ['share a run', {}, 1],
    ['share none that is not kept', { 'set-cookie': 'a=1' }, 4],
    ['share only one that fits', { vary: 'x-a' }, 2],
  ])('%s', async ([, headers, count]) => {
    const { get } = await counting(minute(), slowly(headers))
    expect(new Set(await Promise.all(['1', '2', '1', '2'].map((value) => get({ 'x-a': value })))).size).toBe(count)
  })

  test('are not all failed by the first, nor held for ever by one that hangs', async () => {
    const act: Act = (_, n) => (n === 1 ? sleep(20).then(() => JSON.parse('')) : n > 2 ? new Promise(() => {}) : n)
    const { request } = await counting(minute(), act, undefined, { config: { server: { request_timeout: 0.5 } } })
    const statuses = async (line: string) =>
      (await Promise.all([request(line), request(line)])).map((one) => one.status)
    expect([await statuses('GET /a'), await statuses('GET /a?hangs')]).toEqual([
      [500, 200],
      [504, 504],
    ])
  })
})

describe('in time', () => {
  function clock() {
    const real = performance.now.bind(performance)
    let ahead = 0
    const spy = vi.spyOn(performance, 'now').mockImplementation(() => real() + ahead)
    onTestFinished(() => spy.mockRestore())
    return { pass: (seconds: number) => void (ahead += seconds * 1000) }
  }

  test('a stale answer is sent while one run renews it, also if that fails', async () => {
    const time = clock()
    let settle!: (value: unknown) => void
    const { each, get, runs } = await counting(cache({ seconds: 100, stale: 100 }), (_, n) =>
      n === 1 || n > 4 ? n : new Promise((resolve) => (settle = resolve)),
    )
    const renewWith = async (value: unknown, old: unknown, count: number) => {
      await expect.poll(async () => [await get(), runs()]).toEqual([old, count])
      expect([await each({}, {}), runs()]).toEqual([[old, old], count])
      settle(value)
    }
    await get()
    time.pass(101)
    await renewWith(new Error('down'), 1, 2)
    await renewWith('new', 1, 3)
    await expect.poll(get).toBe('new')
    time.pass(101)
    await renewWith(reply(404), 'new', 4)
    await expect.poll(get).toBe(5)
    time.pass(201)
    expect(await get()).toBe(6)
  })

  test('a renewal sees the request as the handler would have, and a stop waits for it', async () => {
    const tenant = new AsyncLocalStorage<string>()
    const scoped: RawMiddleware = async (event, next) => {
      const answer = await tenant.run('pear', next, { db: 'open' })
      event.locals.db = 'closed'
      return answer
    }
    const seen: unknown[] = []
    const { app, each } = await counting([cache({ seconds: 0, stale: 60, key: () => 1 }), scoped], async (event, n) => {
      seen.push([tenant.getStore(), event.locals.db, await sleep(20, event.signal.aborted)])
      return n
    })
    expect(await each({}, {})).toEqual([1, 1])
    await app.stop()
    expect(seen).toEqual([
      ['pear', 'open', false],
      ['pear', 'open', false],
    ])
  })
})

test('memory is bounded, and what is in use stays', async () => {
  const { request } = await counting(minute(), ({ url }, n) =>
    reply(200, new Uint8Array(Number(url.searchParams.get('mib')) * 2 ** 20), { 'x-run': `${n}` }),
  )
  const runOf = async (query: string) => (await request(`GET /a?${query}`)).headers.get('x-run')
  expect([await runOf('mib=5'), await runOf('mib=5'), await runOf('mib=1&idle')]).toEqual(['1', '2', '3'])
  for (let n = 0; n < 12; n++) {
    expect(await runOf('mib=1&used')).toBe('4')
    await runOf(`mib=3&${n}`)
  }
  expect(await runOf('mib=1&idle')).not.toBe('3')
})

test('two apps share nothing', async () => {
  const shared = [bearerAuth((token) => token, { optional: true }), minute()]
  const [one, two] = [await counting(shared, () => 'one'), await counting(shared, () => 'two')]
  expect([await one.get(), await two.get()]).toEqual(['one', 'two'])
})

test('a headers schema of any library keeps answers apart', async () => {
  const schemas = [type({ 'x-a?': 'string' }), v.object({ 'x-a': v.optional(v.string()) })]
  for (const headers of schemas) {
    const { each } = await counting(minute(), undefined, (handler) => takes({ headers }, handler))
    expect(await each({ 'x-a': '1' }, { 'x-a': '2' }, { 'x-a': '1' })).toEqual([1, 2, 1])
  }
})
