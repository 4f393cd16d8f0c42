import { toStandardJsonSchema as described } from '@valibot/to-json-schema'
import { scope, type } from 'arktype'
import fc from 'fast-check'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import * as z3 from 'zod/v3'
import { typeText } from '../../../server/inspect/type-text.ts'
import { defineRoute } from '../../../server/runtime/handlers/define.ts'
import { Components } from '../../../server/runtime/openapi/components.ts'
import { typedApp, typeErrors } from '../../support/types.ts'
import { documentOf, ref, takes } from '../openapi/support.ts'
import { failures, FORM, MULTIPART, multipart, serve, typed } from './serve.ts'

async function answering(spec: object, give: (event: { valid: object }) => unknown = ({ valid }) => valid) {
  return serve('in-process', { 'routes/index.ts': { default: defineRoute(spec, give as never) } })
}
const sentFor = async (schema: object, value: unknown) => {
  const { status, body } = await (await answering({ responses: { 200: schema } }, () => value))('GET /')
  return status === 200 ? body : status
}

const ZOD = z.object({
  n: z.int().default(1),
  on: z.boolean().optional(),
  code: z.string().optional(),
  size: z.literal([1, 'big']).optional(),
  ids: z.array(z.number()).optional(),
  rows: z.array(z.object({ n: z.number() })).optional(),
  box: z.object({ on: z.boolean().default(false) }),
  counts: z.record(z.string(), z.number()).optional(),
  id: z.union([z.email(), z.number()]).optional(),
})
const LIBRARIES = {
  arktype: {
    fields: type({
      n: 'number.integer = 1',
      'on?': 'boolean',
      'code?': 'string',
      'size?': "1 | 'big'",
      'ids?': 'number[]',
      'rows?': type({ n: 'number' }).array(),
      box: { on: 'boolean = false' },
      'counts?': 'Record<string, number>',
      'id?': 'string.email | number',
    }).onDeepUndeclaredKey('delete'),
    headers: type({ 'X-Ids': 'number[]' }),
    odd: type({
      n: type('number').narrow((n) => n > 0),
      'at?': 'Date',
      'big?': 'bigint',
      'doc?': 'File',
      'map?': 'Map',
      'u?': 'number | undefined',
    }),
    tree: scope({ node: { n: 'number', 'kids?': 'node[]' } }).export().node,
    nothing: type('undefined'),
  },
  valibot: {
    fields: described(
      v.object({
        n: v.optional(v.pipe(v.number(), v.integer()), 1),
        on: v.optional(v.boolean()),
        code: v.optional(v.string()),
        size: v.optional(v.picklist([1, 'big'])),
        ids: v.optional(v.array(v.number())),
        rows: v.optional(v.array(v.object({ n: v.number() }))),
        box: v.object({ on: v.optional(v.boolean(), false) }),
        counts: v.optional(v.record(v.string(), v.number())),
        id: v.optional(v.union([v.pipe(v.string(), v.email()), v.number()])),
      }),
    ),
    headers: described(v.object({ 'X-Ids': v.array(v.number()) })),
    odd: described(
      v.object({
        n: v.pipe(
          v.number(),
          v.check((n) => n > 0),
        ),
        at: v.optional(v.date()),
        big: v.optional(v.bigint()),
        doc: v.optional(v.file()),
        map: v.optional(v.map(v.string(), v.string())),
        u: v.optional(v.union([v.number(), v.undefined()])),
      }),
    ),
    tree: (() => {
      const node: v.GenericSchema = v.object({ n: v.number(), kids: v.optional(v.array(v.lazy(() => node))) })
      return described(node)
    })(),
    nothing: described(v.void()),
  },
}

describe.each(Object.entries(LIBRARIES))('%s', (_, { fields, headers, odd, tree, nothing }) => {
  test('text is converted as for zod, and the same fields fail', async () => {
    const [own, zod] = [await answering({ query: fields }), await answering({ query: ZOD })]
    const names = 'n on code size ids ids[] ids[3] rows[0].n rows[4][n] rows[0].x box.on counts[a.b] id x.y'.split(' ')
    const pair = fc.tuple(fc.constantFrom(...names), fc.constantFrom('1', '007', '1', 'big', ''))
    const property = fc.asyncProperty(fc.array(pair, { maxLength: 4 }), async (pairs) => {
      const line = `GET /?${String(new URLSearchParams(pairs))}`
      const [got, expected] = [await own(line), await zod(line)]
      expect(got.status).toBe(expected.status)
      if (got.status === 200) expect(got.body).toEqual(expected.body)
      else expect(new Set(failures(got))).toEqual(new Set(failures(expected)))
    })
    await fc.assert(property, { seed: 16, numRuns: 300 })
  })

  test('every source takes one, and JSON is not converted', async () => {
    const request = await answering({ headers, cookies: odd, body: tree })
    const init = { headers: { 'x-ids': '1, 2', cookie: 'n=3' } }
    const valid = { headers: { 'X-Ids': [1, 2] }, cookies: { n: 3 }, body: { n: 1 } }
    expect((await request('POST /', { ...init, json: { n: 1 } })).body).toEqual(valid)
    expect(failures(await request('POST /', { json: { n: '1' } }))).toEqual(['headers X-Ids', 'cookies n', 'body n'])
    expect(failures(await request('POST /', init))).toEqual(['body '])
  })

  test('a part that JSON Schema cannot say spoils no other', async () => {
    const request = await answering({ accepts: ['form'], body: odd }, ({ valid }) =>
      Object.keys(Reflect.get(valid, 'body') as object),
    )
    const post = (...parts: [string, string][]) => request('POST /', typed(MULTIPART, multipart(...parts)))
    expect((await post(['name=n', '1'], ['name=doc; filename=a', 'x'])).body).toEqual(['n', 'doc'])
    expect((await post(['name=n', '1'], ['name=doc; filename=""', ''], ['name=u', ''])).body).toEqual(['n'])
    expect(failures(await post(['name=n', '0']))).toEqual(['body n'])
  })

  test('a schema may hold itself', async () => {
    const request = await answering({ accepts: ['form'], body: tree })
    expect((await request('POST /', typed(FORM, 'n=1&kids[0].n=2'))).body).toEqual({ body: { n: 1, kids: [{ n: 2 }] } })
    expect(await sentFor(tree, { n: 1, kids: [{ n: 2, hash: 'x' }] })).toEqual({ n: 1, kids: [{ n: 2 }] })
    expect(await sentFor(tree, { n: 1, kids: [{}] })).toBe(500)
  })

  test('errors are few and short', async () => {
    const request = await answering({ body: fields })
    const result = await request('POST /', {
      json: { n: 'x'.repeat(100_000), ids: Array.from({ length: 300 }, String) },
    })
    expect(failures(result)).toHaveLength(100)
    expect(result.text.length).toBeLessThan(20_000)
  })

  test('OpenAPI and the inspector describe it', async () => {
    const POST = takes({ query: fields, body: tree, responses: { 200: odd, 202: nothing } })
    const { paths, components } = await documentOf({ 'routes/a.ts': { POST } })
    const { parameters, requestBody, responses } = paths['/a'].post
    expect(parameters.find(({ name }) => name === 'n')).toMatchObject({ required: false, schema: { type: 'integer' } })
    expect(parameters.find(({ name }) => name === 'box')).toMatchObject({ style: 'deepObject' })
    expect(requestBody!.required).toBe(true)
    expect(JSON.stringify([requestBody, components])).toContain(ref('Recursive').$ref)
    expect(responses[200].content!['application/json'].schema.properties).toMatchObject({
      n: { type: 'number' },
      at: { format: 'date-time' },
      big: { type: 'string' },
    })
    expect(responses[202].content).toBeUndefined()
    const own = new Components()
    expect(typeText(own.convert(odd, 'input'), own, false)).toMatch(/n: number[^]*u\?: number\n/)
  })
})

test('with ArkType, a handler gets ordinary objects and whole files', async () => {
  const body = type({ rows: type({ doc: 'File', n: 'number = 1' }).array() })
  const request = await answering({ accepts: ['form'], body }, async ({ valid }) => {
    const [row] = (valid as { body: typeof body.infer }).body.rows
    return [Object.getPrototypeOf(row) === Object.prototype, await row.doc.text()]
  })
  const sent = typed(MULTIPART, multipart(['name="rows[0].doc"; filename=a', 'hi']))
  expect((await request('POST /', sent)).body).toEqual([true, 'hi'])
})

test("ArkType's responses lose what they do not declare", async () => {
  class Row {
    hash = 'x'
    get name() {
      return 'Ada'
    }
    toJSON() {
      return { hash: this.hash }
    }
  }
  const user = type({ name: 'string', 'nick?': 'string' })
  const stored = Object.freeze({ name: 'Ada', nick: undefined, hash: 'x' })
  const overlapping = type({ a: 'number', 'b?': user }).or({ c: 'number', hash: 'string' })
  const cases: [object, unknown, unknown][] = [
    [user.array(), [stored, new Row()], [{ name: 'Ada' }, { name: 'Ada' }]],
    [overlapping, { a: 1, b: stored, hash: 'x' }, { a: 1, b: { name: 'Ada' } }],
    [type({ '[/^x/]': user }), { x1: stored, y: 1 }, { x1: { name: 'Ada' } }],
    [
      type([user, 'Date', 'object']),
      [stored, new Date(0), { a: 1 }],
      [{ name: 'Ada' }, new Date(0).toJSON(), { a: 1 }],
    ],
    [user.pipe((one) => ({ ...one })), stored, { name: 'Ada' }],
    [type('number').pipe(() => ({ name: 'Ada', hash: 'x' }), user), 1, { name: 'Ada' }],
    [user.onUndeclaredKey('reject'), { name: 'Ada', hash: 'x' }, 500],
  ]
  for (const [schema, value, sent] of cases) expect(await sentFor(schema, value)).toEqual(sent)
})

test('without JSON Schema, text stays text and names stay flat', async () => {
  for (const query of [
    v.object({ 'a.b': v.string(), n: v.optional(v.number()) }),
    z3.object({ 'a.b': z3.string(), n: z3.number().optional() }),
  ]) {
    const request = await answering({ query })
    expect((await request('GET /?a.b=1')).body).toEqual({ query: { 'a.b': '1' } })
    expect(failures(await request('GET /?a.b=1&n=1'))).toEqual(['query n'])
  }
  const body = v.objectAsync({
    doc: v.optional(v.file()),
    name: v.pipeAsync(
      v.string(),
      v.checkAsync(async (name) => name !== 'taken'),
    ),
  })
  const request = await answering({ accepts: ['form'], body })
  const post = (name: string) =>
    request('POST /', typed(MULTIPART, multipart(['name=name', name], ['name=doc; filename=""', ''])))
  expect((await post('a')).body).toEqual({ body: { name: 'a' } })
  expect(failures(await post('taken'))).toEqual(['body name'])
  const { paths } = await documentOf({ 'routes/a.ts': { POST: takes({ body: v.optional(v.string()) }) } })
  expect(paths['/a'].post.requestBody!.required).toBe(false)
})

test('a handler and the client get the types of a Standard Schema', async () => {
  const app = typedApp({
    'routes/a.ts': `import { type } from 'arktype'
      import * as v from 'valibot'
      import { route } from './$a'
      const body = v.object({ n: v.pipe(v.string(), v.transform(Number)) })
      const responses = { 200: type({ id: 'string.numeric.parse' }) }
      export const POST = route({ query: type({ on: 'boolean = false' }), body, responses }, (e) => {
        is<boolean>()(e.query.on)
        is<number>()(e.body.n)
        return { id: '1' }
      })
      // @ts-expect-error
      export const PUT = route({ responses }, () => ({ id: 1 }))
      // @ts-expect-error
      export const GET = route({ query: { on: 'boolean' } }, () => 1)`,
    'call.ts': `import { createClient } from 'espalier/client'
      is<number | undefined>()((await createClient().post('/a', { body: { n: '1' } })).data?.id)
      // @ts-expect-error
      await createClient().post('/a', { body: { n: 1 } })`,
  })
  expect(await typeErrors(app)).toBe('')
})
