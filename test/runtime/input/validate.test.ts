import { AsyncLocalStorage } from 'node:async_hooks'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import * as mini from 'zod/mini'
import { defineRoute as route } from '../../../server/runtime/handlers/define.ts'
import { mediaTypesOf } from '../../../server/runtime/input/accepts.ts'
import type { RawMiddleware } from '../../../server/runtime/request/chain.ts'
import { failures, serve, TRANSPORTS } from './serve.ts'

describe.each(TRANSPORTS)('%s', (transport) => {
  test('every source is converted, and all failures are listed', async () => {
    const spec = {
      params: z.object({ id: z.int() }),
      query: mini.object({ tag: mini.array(mini.string()) }),
      headers: z.object({ 'X-Version': z.number(), 'x-ids': z.array(z.number()).optional() }),
      cookies: z.object({ dark: z.boolean(), name: z.string().optional() }),
      body: z.object({ n: z.number() }),
    }
    const request = await serve(transport, {
      'routes/[org]/[id].ts': {
        POST: route(spec, ({ valid, params, query, body }) => ({ valid, params, query, body })),
      },
    })
    const headers = { 'x-version': '3', 'X-Ids': '1, 2', cookie: 'dark=on; name="a%20b"; other=%ff' }
    const [query, body] = [{ tag: ['a b%'] }, { n: 1 }]
    expect((await request('POST /o/7?tag=a+b%', { headers, json: body })).body).toEqual({
      valid: {
        params: { id: 7 },
        query,
        headers: { 'X-Version': 3, 'x-ids': [1, 2] },
        cookies: { dark: true, name: 'a b' },
        body,
      },
      params: { org: 'o', id: 7 },
      query,
      body,
    })
    const failed = await request('POST /o/x', { headers: { cookie: 'dark=1; dark=0' }, json: { n: '1' } })
    expect(failed.body).toMatchObject({ status: 400, code: 'VALIDATION_ERROR', message: 'Invalid request data' })
    expect(failures(failed)).toEqual(['params id', 'query tag', 'headers X-Version', 'cookies dark', 'body n'])
  })

  test('params stay raw when another source fails', async () => {
    const request = await serve(transport, {
      'routes/_error.ts': { default: (_: unknown, event: { params: object }) => event.params },
      'routes/[id].ts': { GET: route({ params: z.object({ id: z.int() }), query: z.object({ q: z.int() }) }, () => 1) },
    })
    expect((await request('GET /7')).body).toEqual({ id: '7' })
  })

  test('async refinements run once, inside the context of middleware', async () => {
    const storage = new AsyncLocalStorage<string>()
    const seen: unknown[] = []
    const name = z.string().refine((value) => Promise.resolve(seen.push(storage.getStore()) && value !== 'taken'))
    const use: RawMiddleware = (_, next) => storage.run('mine', next)
    const spec = { use, query: z.object({ name }), body: z.object({ name }).transform(async (body) => body.name) }
    const request = await serve(transport, { 'routes/index.ts': { POST: route(spec, ({ body }) => body) } })
    expect((await request('POST /?name=a', { json: { name: 'b' } })).body).toBe('b')
    expect(seen).toEqual(['mine', 'mine'])
    expect(failures(await request('POST /?name=taken', { json: {} }))).toEqual(['query name', 'body name'])
  })

  test('an unrecognized key is named', async () => {
    const body = z.object({ a: z.strictObject({}) })
    const request = await serve(transport, { 'routes/index.ts': { POST: route({ body }, () => 1) } })
    expect(failures(await request('POST /', { json: { a: { x: 1, y: 2 } } }))).toEqual(['body a.x', 'body a.y'])
  })

  test('invalid UTF-8 in a query counts only in the fields that the schema reads', async () => {
    const GET = route({ query: z.object({ é: z.string() }) }, ({ query }) => query)
    const request = await serve(transport, { 'routes/index.ts': { GET } })
    expect((await request('GET /?%C3%A9=1&campaign=caf%E9&%E9')).body).toEqual({ é: '1' })
    expect((await request('GET /?%C3%A9=%E9')).status).toBe(400)
  })

  test('`bodyLimit: Infinity` lifts the limit', async () => {
    const POST = route({ bodyLimit: Infinity, body: z.string() }, ({ body }) => body.length)
    const request = await serve(transport, { 'routes/index.ts': { POST } }, { config: { server: { body_limit: 10 } } })
    expect((await request('POST /', { json: 'x'.repeat(200_000) })).body).toBe(200_000)
  })

  test('a query with invalid UTF-8 is a 400, and `__proto__` is dropped', async () => {
    const GET = route({ query: z.unknown(), cookies: z.unknown() }, ({ valid }) => valid)
    const request = await serve(transport, { 'routes/index.ts': { GET } })
    expect((await request('GET /?a=%e9')).body).toMatchObject({
      status: 400,
      message: expect.stringContaining('UTF-8'),
    })
    const { text } = await request('GET /?__proto__=1&__proto__=2&constructor=3', {
      headers: { cookie: '__proto__=1' },
    })
    expect(text).toBe('{"query":{"constructor":"3"},"cookies":{}}')
  })
})

test('a route without a body or async code answers synchronously', async () => {
  const use: RawMiddleware = (_, next) => ({ waited: next() instanceof Promise })
  const spec = { use, query: z.object({ n: z.number().refine(Boolean) }), body: z.string().optional() }
  const request = await serve('in-process', { 'routes/index.ts': { POST: route(spec, () => 1) } })
  expect((await request('POST /?n=1')).body).toEqual({ waited: false })
})

describe('a large body', () => {
  const tree: z.ZodType = z.object({
    id: z.number().default(() => Math.random()),
    get children() {
      return z.array(tree).optional()
    },
  })
  const post = async (body: z.ZodType, json: unknown) =>
    (await serve('in-process', { 'routes/index.ts': { POST: route({ body }, (event) => event.body) } }))('POST /', {
      json,
    })
  const zeros = Array.from({ length: 300_000 }, () => 0)

  test.each<[string, z.ZodType, unknown, string]>([
    ['a list', z.array(z.string()), zeros, '99'],
    ['checks', z.array(z.number().min(1)).refine(() => expect.unreachable()), zeros, '99'],
    ['nested lists', z.object({ a: z.array(z.lazy(() => z.array(z.string()))).optional() }), { a: [zeros] }, 'a.0.99'],
    ['a tuple', z.tuple([z.number()], z.string()), zeros, '100'],
    ['a tree', tree, { children: [{ children: zeros }] }, 'children.0.children.99'],
  ])('lists 100 errors of %s', async (_, schema, json, last) => {
    const listed = failures(await post(schema, json))
    expect([listed.length, listed.at(-1)]).toEqual([100, `body ${last}`])
  })

  test('is checked in full after an option of a union has failed', async () => {
    const schema = z.union([z.array(z.string()), z.array(z.number())])
    expect((await post(schema, zeros)).status).toBe(200)
    expect((await post(schema, [...zeros, null])).status).toBe(400)
  })

  test('gets a fresh default for each item', async () => {
    const { body } = await post(tree, { children: Array.from({ length: 4000 }, () => ({})) })
    expect(new Set((body as { children: { id: number }[] }).children.map(({ id }) => id)).size).toBeGreaterThan(1)
  })
})

test.each<[object, RegExp]>([
  [{ querry: z.object({}) }, /no option `querry`.*query/],
  [{ body: { name: z.string() } }, /`body` must be a zod schema/],
  [z.object({}), /not a schema/],
  [{ accepts: ['xml'] }, /`accepts`/],
  [{ accepts: [] }, /`accepts`/],
  [{ accepts: [{ type: 'xml', parse: String }] }, /`accepts`/],
  [{ bodyLimit: '1mb' }, /`bodyLimit`/],
  [{ responses: { ok: z.string() } }, /`responses`/],
])('route() refuses a wrong spec (%#)', (spec, message) => {
  expect(() => route(spec, () => 1)).toThrow(message)
})

test('a spec tells which media types it accepts', () => {
  expect(mediaTypesOf({})).toEqual([])
  expect(mediaTypesOf({ body: z.string() })).toEqual(['application/json'])
  expect(mediaTypesOf({ accepts: ['text', { type: 'Image/*', parse: String }] })).toEqual(['text/*', 'image/*'])
})
