import fc from 'fast-check'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { createClient } from '../../../server/client/create-client.ts'
import { defineRoute as route } from '../../../server/runtime/handlers/define.ts'
import { toPairs } from '../../../server/shared/encode.ts'
import { memoryApp } from '../../support/memory.ts'
import { documentOf, takes } from '../openapi/support.ts'
import { failures, FORM, serve, typed } from './serve.ts'

const place = z.object({ city: z.string(), zip: z.int().optional() })
const row = z.object({ n: z.int(), on: z.boolean().default(false) })
const payment = z.discriminatedUnion('by', [
  z.object({ by: z.literal(1), card: z.string() }),
  z.object({ by: z.literal(2), card: z.int() }),
])
const tree: z.ZodType = z.object({ n: z.int().optional(), next: z.lazy(() => tree).optional() })
const ALL = z
  .object({
    place,
    rows: z.array(row),
    ids: z.array(z.int()),
    grid: z.array(z.array(z.int())),
    pair: z.tuple([z.string(), z.int()]),
    counts: z.record(z.string(), z.int()),
    strict: z.strictObject({ a: z.int().optional() }),
    either: z.union([z.int(), place, z.array(row)]),
    both: place.and(z.object({ n: z.int() })),
    payment,
    tree,
    json: z.json(),
    any: z.any(),
    name: z.string(),
    'place.zip': z.string(),
    'x.y': z.array(z.int()),
  })
  .partial()
const BOXES = z.object({ a: z.object({ b: z.object({ on: z.boolean().default(false) }) }), c: place.optional() })

/** The fields with errors, where it is a list of text. */
const CASES: [schema: z.ZodType, sent: string, outcome: object][] = [
  [ALL, 'place.city=007&place[zip]=007', { place: { city: '007', zip: 7 } }],
  [ALL, 'place.zip=007&x.y[]=1', { 'place.zip': '007', 'x.y': [1] }],
  [ALL, 'place.city=a&place[city]=b', ['place.city']],
  [ALL, 'place=a&place.city=b', ['place']],
  [
    ALL,
    'place.no=1&rows[0].no=1&rows.x.n=1&name.a=1&name[]=1&any.a=1&payment.no=1&no.a=1&place[city=1&place..city=1',
    {},
  ],
  [
    ALL,
    'rows[10].n=3&rows.9[n]=2&rows[09].on=on',
    {
      rows: [
        { n: 2, on: true },
        { n: 3, on: false },
      ],
    },
  ],
  [ALL, 'rows[3].no=1&rows[5].n=1&rows[99999999999999999999].n=x', ['rows.1.n']],
  [
    ALL,
    'rows[].n=1&rows[].on=1&rows[].n=2',
    {
      rows: [
        { n: 1, on: true },
        { n: 2, on: false },
      ],
    },
  ],
  [ALL, 'ids=1&ids[]=2&ids=3', { ids: [1, 2, 3] }],
  [ALL, 'ids=&ids[]=3&ids[1]=2&ids[0]=1', { ids: [1, 2, 3] }],
  [ALL, 'ids[0]=1&ids.0=2', ['ids.0']],
  [ALL, 'grid[1][]=2&grid[1][]=3&grid[0]=1&pair[5]=2&pair[2]=1', { grid: [[1], [2, 3]], pair: ['1', 2] }],
  [ALL, 'counts[a.b]=1&counts[c[0]]=2&counts.7=3&counts.__proto__=4', { counts: { 'a.b': 1, 'c[0]': 2, 7: 3 } }],
  [ALL, 'strict.b=1', ['strict.b']],
  [ALL, 'either=1', { either: 1 }],
  [ALL, 'either.city=1', { either: { city: '1' } }],
  [ALL, 'either[0].n=1', { either: [{ n: 1, on: false }] }],
  [ALL, 'both.city=1&both.n=1', { both: { city: '1', n: 1 } }],
  [ALL, 'payment.by=2&payment.card=1', { payment: { by: 2, card: 1 } }],
  [ALL, 'payment.card=1', ['payment.by']],
  [ALL, 'tree.next.next.n=1&json.a[0].b=1', { tree: { next: { next: { n: 1 } } }, json: { a: [{ b: '1' }] } }],
  [z.object({ a: z.string().trim().and(z.string()).or(z.int()) }), 'a=+x', ['']],
  [BOXES, '', { a: { b: { on: false } } }],
  [BOXES, 'a.b.on=on', { a: { b: { on: true } } }],
  [z.object({ place }), '', ['place.city']],
  [z.record(z.string(), z.int()), 'a.b=1&c[]=2', { 'a.b': 1, 'c[]': 2 }],
  [z.object({ place }).catchall(z.int()), 'place.city=a&b[c]=1', { place: { city: 'a' }, 'b[c]': 1 }],
  [z.strictObject({ place }), 'place.city=a&b.c=1', ['b.c']],
  [
    z.strictObject({ place }).and(z.strictObject({ n: z.int().optional() })),
    'place.city=a&n=',
    { place: { city: 'a' } },
  ],
  [z.union([z.object({ rows: z.array(row) }), z.object({ place })]), 'place.city=a', { place: { city: 'a' } }],
]

async function echo(schema: z.ZodType) {
  const GET = route({ query: schema }, ({ query }) => query)
  const POST = route({ accepts: ['form'], body: schema }, ({ body }) => body)
  return serve('in-process', { 'routes/index.ts': { GET, POST } })
}

test.each(CASES.map(([schema, sent, outcome]) => [sent, schema, outcome] as const))(
  '%s',
  async (sent, schema, outcome) => {
    const request = await echo(schema)
    for (const result of [await request(`GET /?${sent}`), await request('POST /', typed(FORM, sent))]) {
      expect(result.status === 400 ? failures(result).map((one) => one.split(' ')[1]) : result.body).toEqual(outcome)
    }
  },
)

test('a name may have 32 keys, and its value must be valid UTF-8', async () => {
  const request = await echo(ALL)
  expect((await request(`GET /?tree${'.next'.repeat(30)}.n=1`)).status).toBe(200)
  expect((await request(`GET /?tree${'.next'.repeat(31)}.n=1`)).text).toMatch(/"status":400.*deeper than 32/)
  expect((await request('GET /?place.city=%E9')).text).toMatch(/"status":400.*UTF-8/)
})

test('no name gives a 500 or changes a prototype', async () => {
  const request = await echo(ALL)
  const keys = [
    'city',
    'n',
    'by',
    'next',
    'a',
    '0',
    '7',
    '',
    '__proto__',
    'constructor',
    'prototype',
    'length',
    '[',
    ']',
  ]
  const step = fc.constantFrom(...keys.flatMap((key) => [`.${key}`, `[${key}]`]))
  const name = fc.tuple(fc.constantFrom(...Object.keys(ALL.shape), ...keys), fc.array(step, { maxLength: 4 }))
  const pair = fc
    .tuple(name, fc.constantFrom('', '1', 'a'))
    .map(([parts, value]) => `${parts.flat().join('')}=${value}`)
  const property = fc.asyncProperty(fc.array(pair), async (pairs) => {
    const { status, text } = await request('POST /', typed(FORM, pairs.join('&')))
    expect([200, 400]).toContain(status)
    expect(text).not.toMatch(/symbol|Nested/i)
  })
  await fc.assert(property, { seed: 16, numRuns: 500 })
  expect([Object.keys(Object.prototype), Object.keys(Array.prototype)]).toEqual([[], []])
})

/** A schema, and values of it that text can carry. */
type Sample = [z.ZodType, fc.Arbitrary<unknown>]
const text = fc.string({ minLength: 1, unit: fc.constantFrom(...'a0.[]&=é "'.split('')) })
const key = text.filter((one) => !/\][.[]/.test(one))
const { sample } = fc.letrec<{ sample: Sample }>((tie) => ({
  sample: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom<Sample>(
      [z.int(), fc.integer()],
      [z.string(), text],
      [z.boolean(), fc.boolean()],
      [z.date(), fc.constant(new Date(0))],
    ),
    tie('sample').map(([item, items]): Sample => [z.array(item), fc.array(items, { minLength: 1, maxLength: 12 })]),
    tie('sample').map(([item, items]): Sample => [
      z.record(z.string(), item),
      fc.dictionary(key, items, { minKeys: 1, maxKeys: 2 }),
    ]),
    fc
      .tuple(key, tie('sample'), tie('sample'))
      .map(([name, one, other]): Sample => [
        z.object({ [name]: one[0], other: other[0] }),
        fc.record({ [name]: one[1], other: other[1] }),
      ]),
  ),
}))

test('what the client writes is read back the same', async () => {
  let current: (event: never) => unknown
  const answer = (event: never) => current(event)
  const app = await memoryApp({ 'routes/index.ts': { POST: answer } })
  const { post } = createClient({ fetch: app.fetch }) as unknown as {
    post: (path: string, call: object) => Promise<{ data: unknown }>
  }
  const cases = sample.chain(([schema, values]) => fc.tuple(fc.constant(schema), values))
  const property = fc.asyncProperty(cases, fc.boolean(), async ([field, value], hasFile) => {
    const schema = z.object({
      'the.value': field,
      at: z.object({ file: z.file().transform(({ name }) => name) }).optional(),
    })
    current = route({ accepts: ['form'], query: schema, body: schema }, ({ query, body }) => [query, body])
    const query = { 'the.value': value }
    const { data } = await post('/', { query, form: { ...query, at: hasFile ? { file: new File([], 'a') } : null } })
    const sent = JSON.parse(JSON.stringify(query)) as object
    expect(data).toEqual([sent, { ...sent, at: hasFile ? { file: 'a' } : undefined }])
  })
  await fc.assert(property, { seed: 16, numRuns: 150 })
})

test('the client keeps the text of a URL, and refuses a key that would be read as two', () => {
  expect(toPairs({ a: { at: new URL('http://a/'), set: new Set([1]) } })).toEqual([
    ['a[at]', 'http://a/'],
    ['a[set]', '1'],
  ])
  expect(() => toPairs({ a: { 'b][c': 1 } })).toThrow('b][c')
})

test('OpenAPI says how nested fields are sent', async () => {
  const schema = z.object({ place: place.meta({ id: 'Place' }).nullable(), rows: z.array(row), ids: z.array(z.int()) })
  const upload = z.object({ rows: z.array(z.object({ file: z.file() })) })
  const POST = takes({ accepts: ['form'], query: schema, body: schema })
  const { paths } = await documentOf({ 'routes/a.ts': { POST, PUT: takes({ accepts: ['form'], body: upload }) } })
  const { post, put } = paths['/a']
  const deep = { style: 'deepObject', explode: true }
  expect(post.parameters.map(({ style, explode }) => ({ style, explode }))).toEqual([deep, deep, {}])
  expect(post.requestBody!.content[FORM].encoding).toEqual({ place: deep, rows: deep })
  expect(Object.keys(put.requestBody!.content)).toEqual(['multipart/form-data'])
})
