import { expect, test } from 'vitest'
import { z } from 'zod'
import { openapi } from '../../../server/runtime/index.ts'
import { ask } from '../../support/client.ts'
import { memoryApp } from '../../support/memory.ts'
import { documentOf, ok, ref, takes } from './support.ts'

test('each URL has one template, and fallbacks and mounts have none', async () => {
  const files = [
    'index',
    '[[lang]]/about',
    'f/[id]',
    'f/[...rest]',
    'w/[...all]',
    'v[n].json',
    'd/_slash',
    'é {x}',
    'a-b',
    'a/b',
  ]
  const { paths } = await documentOf({
    ...Object.fromEntries(files.map((file) => [`routes/${file}.ts`, { GET: ok }])),
    'routes/_fallback.ts': { default: ok },
    'routes/old/_mount.ts': { default: ok },
  })
  expect(Object.keys(paths).sort()).toEqual(
    [
      '/',
      '/about',
      '/{lang}/about',
      '/f/{id}',
      '/f/{rest}/{rest2}',
      '/w/{all}',
      '/v{n}.json',
      '/d/',
      '/%C3%A9%20%7Bx%7D',
      '/a-b',
      '/a/b',
      '/openapi.json',
    ].sort(),
  )
  expect(paths['/f/{id}'].get.operationId).toBe('getFById')
  expect(Object.keys(paths['/'].get.responses)).toEqual(['200', 'default'])
})

test('method files share a template, and each keeps its own schema', async () => {
  const { paths } = await documentOf({
    'routes/u/[id].get.ts': { default: ok },
    'routes/u/[user].put.ts': { PUT: takes({ params: z.object({ user: z.number() }) }) },
  })
  expect(paths['/u/{id}'].get.parameters).toMatchObject([{ name: 'id', schema: { type: 'string' } }])
  expect(paths['/u/{id}'].put.parameters).toMatchObject([{ name: 'id', schema: { type: 'number' } }])
  expect(paths['/u/{id}'].put.responses[400].content).toEqual({ 'application/json': { schema: ref('ErrorBody') } })
})

test('a default export takes the other methods, and a page is a GET', async () => {
  const { paths } = await documentOf({
    'routes/any.ts': { PUT: takes({ summary: 'Own', tags: ['a'] }), default: takes({ body: z.object({}) }) },
    'routes/about.page.tsx': { default: ok },
    'routes/about.post.ts': { default: ok },
  })
  expect(Object.keys(paths['/any'])).toEqual(['get', 'post', 'put', 'patch', 'delete'])
  expect(paths['/any'].put).toMatchObject({ summary: 'Own', tags: ['a'] })
  expect([paths['/any'].get.requestBody, paths['/any'].post.requestBody?.required]).toEqual([undefined, true])
  expect(Object.keys(paths['/about'])).toEqual(['get', 'post'])
  expect(paths['/about'].get.responses[200].content).toHaveProperty(['text/html'])
})

test('query, headers and cookies are parameters, through names, unions and transforms', async () => {
  const query = z.object({ n: z.number().default(1), q: z.string().describe('Words') }).meta({ id: 'Search' })
  const headers = z.union([z.object({ a: z.string(), b: z.string() }), z.object({ a: z.number() })])
  const cookies = z.object({ sid: z.string() }).transform(({ sid }) => sid)
  const { paths } = await documentOf({
    'routes/a.ts': { GET: takes({ query, headers, cookies }), PUT: takes({ query: z.record(z.string(), z.string()) }) },
  })
  expect(paths['/a'].get.parameters).toMatchObject([
    { in: 'query', name: 'n', required: false, schema: { type: 'number', default: 1 } },
    { in: 'query', name: 'q', required: true, description: 'Words' },
    { in: 'header', name: 'a', required: true, schema: { anyOf: [{ type: 'string' }, { type: 'number' }] } },
    { in: 'header', name: 'b', required: false },
    { in: 'cookie', name: 'sid', required: true },
  ])
  expect(paths['/a'].put.parameters).toMatchObject([{ in: 'query', schema: { type: 'object' } }])
})

test.each<[object, string[], boolean]>([
  [{ body: z.object({}) }, ['application/json'], true],
  [{ body: z.object({}).optional() }, ['application/json'], false],
  [{ body: z.preprocess((value) => value, z.object({})) }, ['application/json'], true],
  [
    { accepts: ['form'], body: z.object({ doc: z.file().optional() }) },
    ['application/x-www-form-urlencoded', 'multipart/form-data'],
    true,
  ],
  [{ accepts: ['form'], body: z.object({ docs: z.array(z.file()) }) }, ['multipart/form-data'], true],
  [
    { accepts: ['text', { type: 'application/xml', parse: ok }], body: z.string() },
    ['text/plain', 'application/xml'],
    true,
  ],
  [{ accepts: ['bytes'], body: z.instanceof(Uint8Array) }, ['application/octet-stream'], true],
  [{ accepts: ['bytes'] }, ['application/octet-stream'], false],
])('body %# has its media types', async (spec, types, required) => {
  const { requestBody, responses } = (await documentOf({ 'routes/a.ts': { POST: takes(spec) } })).paths['/a'].post
  expect([Object.keys(requestBody!.content), requestBody!.required]).toEqual([types, required])
  expect(Object.keys(responses)).toEqual(expect.arrayContaining(['413', '415']))
})

test('requests show what a schema takes, and responses what it gives', async () => {
  const shape = z.object({
    at: z.date().default(() => new Date()),
    id: z.string().default(() => crypto.randomUUID()),
    big: z
      .bigint()
      .catch(1n)
      .meta({ examples: [2n] }),
    size: z.string().transform(Number).pipe(z.number()),
    free: z.string().transform((text) => text.length),
  })
  const responses = { 200: shape, 201: z.string(), 204: z.undefined(), 400: z.object({ why: z.string() }) }
  const { post } = (await documentOf({ 'routes/a.ts': { POST: takes({ body: shape, responses }) } })).paths['/a']
  const common = {
    at: { type: 'string', format: 'date-time' },
    id: { type: 'string' },
  }
  expect(post.requestBody!.content['application/json'].schema.properties).toEqual({
    ...common,
    big: expect.objectContaining({ type: 'integer' }),
    size: { type: 'string' },
    free: { type: 'string' },
  })
  expect(post.responses[200].content!['application/json'].schema.properties).toEqual({
    ...common,
    big: expect.objectContaining({ type: 'string', format: 'int64', examples: ['2'] }),
    size: { type: 'number' },
    free: {},
  })
  expect(Object.keys(post.responses[201].content!)).toEqual(['text/plain'])
  expect(post.responses[204]).toEqual({ description: 'No Content' })
  expect(post.responses[400].content!['application/json'].schema.anyOf).toContainEqual(ref('ErrorBody'))
})

test('named and recursive schemas are components, each once', async () => {
  const Tag = z.object({ name: z.string() }).meta({ id: 'Tag' })
  const Rival = z.object({ other: z.number() }).meta({ id: 'Tag' })
  const User = z.object({ role: z.string().default('guest'), tag: Tag }).meta({ id: 'a/User' })
  const Node: z.ZodType = z.object({ children: z.lazy(() => z.array(Node)) })
  const { paths, components } = await documentOf({
    'routes/a.ts': { POST: takes({ body: User, responses: { 200: User } }), PUT: takes({ body: Node }) },
    'routes/b.ts': { POST: takes({ body: z.object({ root: Node, tag: Tag, rival: Rival }) }) },
  })
  expect(Object.keys(components.schemas).sort()).toEqual([
    'ErrorBody',
    'Recursive',
    'Tag',
    'Tag2',
    'a_User',
    'a_UserInput',
  ])
  expect(components.schemas.a_User.required).toEqual(['role', 'tag'])
  expect(components.schemas.a_UserInput.required).toEqual(['tag'])
  expect(components.schemas.Recursive.properties!.children.items).toEqual(ref('Recursive'))
  expect(paths['/a'].put.requestBody!.content['application/json'].schema).toEqual(ref('Recursive'))
})

test('the options fill the head of the document', async () => {
  expect((await documentOf({})).info).toEqual({ title: 'sample', version: '0.0.0' })
  const info = { title: 'Shop', version: '2', description: 'All of it' }
  expect(await documentOf({}, { ...info, servers: ['/v2', { url: '/v1' }] })).toMatchObject({
    info,
    servers: [{ url: '/v2' }, { url: '/v1' }],
  })
})

test('the document is built once', async () => {
  let reads = 0
  const counted = {
    get GET() {
      return (reads++, ok)
    },
  }
  const app = await memoryApp({ 'routes/doc.ts': { GET: openapi() }, 'routes/a.ts': counted })
  await Promise.all([ask(app, 'GET /doc'), ask(app, 'GET /doc')])
  await ask(app, 'GET /doc')
  expect(reads).toBe(1)
})

test('a route that does not load is a 500, never a partial document', async () => {
  const app = await memoryApp({ 'routes/doc.ts': { GET: openapi() }, 'routes/a.ts': { get: ok } })
  expect((await ask(app, 'GET /doc')).status).toBe(500)
})

test('below an error handler, errors are listed and their body may be anything', async () => {
  const GET = takes({ query: z.object({ page: z.int() }) })
  const { paths } = await documentOf({
    'routes/own/_error.ts': { default: ok },
    'routes/own/deep/index.ts': { GET },
    'routes/plain.ts': { GET },
  })
  for (const status of ['400', 'default']) {
    const schemaAt = (path: string) => paths[path].get.responses[status].content?.['application/json'].schema
    expect(schemaAt('/plain')).toEqual(ref('ErrorBody'))
    expect(schemaAt('/own/deep')).toEqual({ anyOf: [ref('ErrorBody'), { description: expect.any(String) }] })
  }
})
