import { type } from 'arktype'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { middleware, openapi, reply } from '../../../server/runtime/index.ts'
import { bearerAuth, rateLimit } from '../../../server/runtime/middleware/index.ts'
import { loadEndpoints } from '../../../server/runtime/openapi/endpoints.ts'
import { schemesOf } from '../../../server/runtime/openapi/security.ts'
import { ask } from '../../support/client.ts'
import { memoryApp, memorySource } from '../../support/memory.ts'
import { typedApp, typeErrors } from '../../support/types.ts'
import { documentOf, ok, ref, takes } from './support.ts'

const key = (name: string) => ({ type: 'apiKey', in: 'header', name }) as const
const says = (spec: object) => middleware(spec, (_, next) => next())
const asks = (...names: string[]) => says({ security: Object.fromEntries(names.map((name) => [name, key(name)])) })
const anyone = (token: string) => token

test("one middleware's schemes are alternatives, and all middleware must be met", async () => {
  const { paths, components } = await documentOf({
    'routes/open.ts': { GET: takes({ use: [says({ security: {} }), ok] }) },
    'routes/a/_middleware.ts': { default: [ok, [asks('a', 'b')]] },
    'routes/a/x.ts': { GET: ok, PUT: takes({ use: middleware(asks('c', 'd')) }), POST: takes({ use: asks('b', 'a') }) },
    'routes/(maybe)/_middleware.ts': { default: bearerAuth(anyone, { optional: true }) },
    'routes/(maybe)/y.ts': { GET: ok, PUT: takes({ use: bearerAuth(anyone) }), POST: takes({ use: asks('a') }) },
    'routes/y2.ts': {
      GET: takes({ use: bearerAuth(anyone, () => ({ scheme: 'Key', optional: true })) }),
      PUT: takes({ use: says({ security: { a: key('a') }, optional: true }) }),
    },
  })
  const ways = (path: string) =>
    Object.entries(paths[path]).map(([method, { security }]) => [
      method,
      security?.map((way) => Object.keys(way).join()),
    ])
  expect(['/open', '/a/x', '/y', '/y2'].map((path) => Object.fromEntries(ways(path)))).toEqual([
    { get: undefined },
    { get: ['a', 'b'], put: ['a,c', 'a,d', 'b,c', 'b,d'], post: ['b,a', 'a', 'b'] },
    { get: ['bearerAuth', ''], put: ['bearerAuth'], post: ['bearerAuth,a', 'a'] },
    { get: ['bearerAuth'], put: ['a', ''] },
  ])
  expect(components.securitySchemes).toEqual({
    ...Object.fromEntries(['a', 'b', 'c', 'd'].map((name) => [name, key(name)])),
    bearerAuth: { type: 'http', scheme: 'bearer' },
  })
})

test("a middleware's responses join the route's own, under the _error files above the middleware", async () => {
  const [Own, Guard] = ['Own', 'Guard'].map((id) => z.object({ [id]: z.string() }).meta({ id }))
  const { paths } = await documentOf({
    'middleware/limit.ts': { default: rateLimit({ limit: 9, window: 1 }) },
    'routes/a/_error.ts': { default: ok },
    'routes/a/_middleware.ts': { default: [bearerAuth(anyone), says({ responses: { 303: z.void(), 403: Guard } })] },
    'routes/a/x.ts': { GET: ok, PUT: takes({ use: says({ responses: { 403: Guard } }), responses: { 403: Own } }) },
  })
  const { get, put } = paths['/a/x']
  const schemaOf = ({ content }: (typeof get.responses)[string]) => content?.['application/json'].schema
  expect(Object.keys(get.responses)).toEqual(['200', '303', '401', '403', '429', 'default'])
  expect([303, 401, 403, 429].map((status) => schemaOf(get.responses[status]))).toEqual([
    undefined,
    { anyOf: [ref('ErrorBody'), expect.anything()] },
    ref('Guard'),
    ref('ErrorBody'),
  ])
  expect(get.responses[429].headers).toHaveProperty('Retry-After')
  expect(schemaOf(put.responses[403])).toEqual({ anyOf: [ref('Own'), ref('Guard')] })
})

test('a middleware may declare with any schema library', async () => {
  const { paths } = await documentOf({
    'routes/a.ts': { GET: takes({ use: says({ responses: { 402: type({ price: 'number' }) } }) }) },
  })
  expect(paths['/a'].get.responses[402].content!['application/json'].schema).toMatchObject({ required: ['price'] })
})

test('what is declared changes no answer', async () => {
  const guard = middleware({ responses: { 403: z.object({}) } }, () => reply(403, { more: 1 }))
  const app = await memoryApp({ 'routes/a.ts': { GET: takes({ use: guard }), PUT: takes({ hidden: true }) } })
  expect([await ask(app, 'GET /a'), await ask(app, 'PUT /a')]).toMatchObject([{ body: { more: 1 } }, { status: 200 }])
})

test('a given id goes before a generated one, and a hidden route leaves no trace', async () => {
  const hidden = takes({ hidden: true, use: asks('secret'), responses: { 200: z.string().meta({ id: 'Secret' }) } })
  const document = await documentOf({
    'routes/a.ts': { GET: ok, PUT: takes({ operationId: 'go', description: 'Goes', deprecated: true }), POST: hidden },
    'routes/b.ts': { GET: takes({ operationId: 'getA' }), PUT: takes({ operationId: 'go' }) },
    'routes/c.ts': { GET: takes({ operationId: 'go2' }) },
    'routes/secret.ts': { default: hidden },
  })
  const ids = ['/a', '/b', '/c'].map((path) => Object.values(document.paths[path]).map((one) => one.operationId))
  expect(ids).toEqual([['getA2', 'go'], ['getA', 'go3'], ['go2']])
  expect(document.paths['/a'].put).toMatchObject({ description: 'Goes', deprecated: true })
  expect(JSON.stringify(document)).not.toMatch(/secret/i)
})

test('two schemes under one name are an error that names both files', async () => {
  const source = memorySource({
    'middleware/a.ts': { default: asks('k') },
    'routes/x.ts': { GET: takes({ use: says({ security: { k: key('other') } }) }) },
  })
  const endpoints = await loadEndpoints(source)
  expect(() => schemesOf(endpoints)).toThrow(/routes\/x.ts.*"k".*middleware\/a.ts/)
})

test('there is no document where a guard does not load', async () => {
  const app = await memoryApp({
    'routes/doc.ts': { GET: openapi() },
    'routes/a/_middleware.ts': { default: 1 },
    'routes/a/x.ts': { GET: ok },
  })
  expect((await ask(app, 'GET /doc')).status).toBe(500)
})

test.for([
  [{ securty: {} }, 'has no option `securty`'],
  [{ security: [key('a')] }, '`security` must be'],
  [{ security: key('a') }, '`security` must be'],
  [{ security: { 'a b': key('a') } }, '`security` must be'],
  [{ security: { a: { type: 'http' } } }, '`security` must be'],
  [{ responses: { 403: 'No' } }, '`responses` must be'],
] as const)('%j is refused', ([spec, message]) => {
  expect(() => says(spec)).toThrow(message)
})

test('a middleware that declares keeps its types', async () => {
  const app = typedApp({
    'routes/[org]/_middleware.ts': `import { middleware } from './$_middleware'
      export default middleware({ security: { b: { type: 'http', scheme: 'basic' } } }, (e, next) => next({ org: e.params.org }))
      // @ts-expect-error an apiKey has a name
      middleware({ security: { k: { type: 'apiKey', in: 'header' } } }, (_, next) => next())`,
    'routes/[org]/x.ts': `import { middleware } from 'espalier'\nimport { route } from './$x'
      const counted = middleware({ responses: {} }, (_, next) => next({ n: 1 }))
      export const GET = route({ use: [counted], hidden: true, operationId: 'a' }, (e) => is<{ org: string; n: number }>()(e.locals))`,
  })
  expect(await typeErrors(app)).toBe('')
})
