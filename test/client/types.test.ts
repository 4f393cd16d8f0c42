import { expect, test } from 'vitest'
import { typedApp, typeErrors } from '../support/types.ts'

const routes = (name: string, exports: string) => `import { z } from 'zod'
  import { health, reply } from 'espalier'
  import { createClient } from 'espalier/client'
  import { route } from './$${name}'
  ${exports}`

const script = (calls: string) => `import type { ErrorBody, FieldError } from 'espalier'
  import { createClient, type ClientError, type ClientResult } from 'espalier/client'
  const api = createClient()
  declare function data<Data>(call: Promise<ClientResult<Data>>): Data
  ${calls}`

test('paths, methods and input are checked', async () => {
  const app = typedApp({
    'routes/open.ts': 'export const GET = () => 1',
    'routes/any.ts': 'export default () => 1',
    'routes/_fallback.ts': 'export default () => 1',
    'routes/docs/[[...page]].ts': 'export const GET = () => 1',
    'routes/[[lang]]/(group)/a %5B.post.ts': 'export default () => 1',
    'routes/items/[id].ts': routes(
      '[id]',
      `export const GET = route({ params: z.object({ id: z.number() }), query: z.object({ tag: z.array(z.string()), n: z.number().default(1) }) }, () => 1)
      export const PUT = route({ body: z.object({ text: z.string().transform(Number) }) }, () => 1)
      export const PATCH = route({ body: z.string().optional() }, () => 1)`,
    ),
    'routes/forms.ts': routes(
      'forms',
      `export const POST = route({ accepts: ['form'], body: z.object({ name: z.string() }) }, () => 1)
      export const PUT = route({ accepts: ['form'], body: z.object({ name: z.string(), file: z.file() }) }, () => 1)`,
    ),
    'routes/raw.ts': routes(
      'raw',
      `export const POST = route({ accepts: ['text'], body: z.string() }, () => 1)
      export const PUT = route({ accepts: ['bytes'], body: z.instanceof(Uint8Array) }, () => 1)
      export const PATCH = route({ accepts: [{ type: 'application/xml', parse: () => ({}) }], body: z.object({}) }, () => 1)`,
    ),
    'script.ts': script(`const file = new File([], 'a')
      api.get('/open', { query: { a: [1, new Date()] }, headers: { a: 'b' }, signal: AbortSignal.abort() })
      api.head('/open'); api.options('/forms'); api.delete('/any'); api.post('/any', { body: { a: 1 } })
      api.get('/docs'); api.get('/docs/[...page]', { params: { page: 'a/b' } })
      api.get('/docs/[[...page]]'); api.get('/docs/[[...page]]', { params: { page: undefined } })
      api.post('/[[lang]]/a %5B', { params: { lang: 'en' } }); api.post('/a %5B')
      api.get('/items/[id]', { params: { id: 1 }, query: { tag: [] } })
      api.put('/items/[id]', { params: { id: 'a' }, body: { text: '1' } })
      api.patch('/items/[id]', { params: { id: 1 } }); api.patch('/items/[id]', { params: { id: 1 }, json: 'a' })
      api.post('/forms', { form: { name: 'a' } }); api.post('/forms', { body: new FormData() })
      api.put('/forms', { body: { name: 'a', file } }); api.put('/forms', { form: { name: 'a', file } })
      api.post('/raw', { body: 'a' }); api.put('/raw', { body: new Uint8Array() }); api.patch('/raw', { body: '<a/>' })
      ${[
        `api.get('/nope')`,
        `api.get('/')`,
        `api.post('/open')`,
        `api.head('/forms')`,
        `api.get('/a %5B')`,
        `api.get('/open', { body: 1 })`,
        `api.get('/open', { params: { id: 1 } })`,
        `api.get('/docs/[...page]')`,
        `api.get('/docs/[...page]', { params: { page: 'a', other: 'b' } })`,
        `api.get('/items/[id]', { params: { id: 1 } })`,
        `api.get('/items/[id]', { params: { id: 'a' }, query: { tag: [] } })`,
        `api.get('/items/[id]', { params: { id: 1 }, query: { tag: [], n: '1' } })`,
        `api.put('/items/[id]', { params: { id: 1 } })`,
        `api.put('/items/[id]', { params: { id: 1 }, body: { text: 1 } })`,
        `api.put('/items/[id]', { params: { id: 1 }, body: { text: '', other: 1 } })`,
        `api.put('/items/[id]', { params: { id: 1 }, form: { text: '' } })`,
        `api.patch('/items/[id]', { params: { id: 1 }, body: 'would be text' })`,
        `api.post('/forms', { body: { name: 'would be JSON' } })`,
        `api.post('/forms', { form: { name: 1 } })`,
        `api.put('/forms', { body: { name: 'a' } })`,
        `api.post('/raw', { body: {} })`,
      ]
        .map((call) => `// @ts-expect-error\n${call}`)
        .join('\n')}`),
  })
  expect(await typeErrors(app)).toBe('')
})

test('results are as JSON leaves them, and narrow by status', async () => {
  const app = typedApp({
    'routes/json.ts': `type Tree = { at: Date; children: Tree[] }
      type Value = string | Value[] | { [key: string]: Value }
      class Money { #cents = 1; toJSON() { return { cents: this.#cents } } }
      class User { name = ''; greet() {} }
      export const GET = () => ({ at: new Date(), maybe: 1 as number | undefined, none: undefined, price: new Money(),
        user: new User(), list: [1, undefined], pair: [1, new Date()] as const, map: new Map<string, 1>(), loose: JSON.parse('') })
      export const PUT = () => ({ tree: {} as Tree, value: '' as Value, counts: {} as Record<string, number> })
      export const POST = () => 'text'
      export const PATCH = () => new Uint8Array()
      export const DELETE = async () => {}
      export const OPTIONS = () => new Response()`,
    'routes/status.ts': routes(
      'status',
      `export const POST = route(async ({ query }) => {
        if (query.a) return reply(201, { id: 1 })
        if (query.b) return reply(409, { taken: new Date() })
        if (query.c) return new Response(null, { status: 401 })
        return { existing: true }
      })
      export const PUT = route({ responses: { 200: z.object({ at: z.date() }), 404: z.object({ hint: z.string() }) } },
        ({ query }) => query.a ? reply(410, { since: 1 }) : { at: new Date(), secret: 1 })
      export const PATCH = route(() => reply(Number('200'), { id: 1 }))
      export const GET = health()`,
    ),
    'routes/split.get.ts': 'export default async () => [1]',
    'routes/split.post.ts': 'export const POST = () => true as boolean',
    'routes/app.ts': 'export default { fetch: () => new Response() }',
    'routes/about.page.tsx': `import { createClient } from 'espalier/client'
      export default () => <p onClick={() => createClient().get('/about')} />`,
    'routes/proxy.ts': routes(
      'proxy',
      `const api = createClient()
      export const GET = route(async () => ({ inner: (await api.get('/split')).data }))
      export const POST = route({ query: z.object({}) }, async () => (await api.get('/proxy')).data)`,
    ),
    'script.ts':
      script(`is<{ at: string; maybe?: number; price: { cents: number }; user: { name: string }; list: (number | null)[]
        pair: [1, string]; map: {}; loose: unknown }>()(data(api.get('/json')))
      const nested = data(api.put('/json'))
      is<string>()(nested.tree.children[0].children[0].at); is<number>()(nested.counts.a); nested.value.toString()
      is<string>()(data(api.post('/json')))
      is<Blob>()(data(api.patch('/json')))
      is<undefined>()(data(api.delete('/json')))
      is<undefined>()(data(api.head('/json')))
      is<unknown>()(data(api.options('/json')))
      is<undefined>()(data(api.options('/split')))
      is<number[]>()(data(api.get('/split')))
      is<boolean>()(data(api.post('/split')))
      is<unknown>()(data(api.get('/app')))
      is<null>()(data(api.get('/about')))
      is<number[] | undefined>()((await api.post('/proxy')).data?.inner)
      is<{ id: number }>()(data(api.patch('/status')))

      const made = await api.post('/status')
      if (made.status === 201) is<number>()(made.data.id)
      else if (made.status === 409) is<string>()(made.error.taken)
      else if (made.ok) is<boolean>()(made.data.existing)
      else is<ClientError>()(made.error)
      if (!made.ok) is<FieldError[]>()(made.error.fieldErrors)
      made.error satisfies ErrorBody | undefined

      const put = await api.put('/status')
      if (put.ok) is<{ at: string }>()(put.data)
      else if (put.status === 404) is<string>()(put.error.hint + put.error.code)
      else if (put.status === 410) is<number>()(put.error.since)
      // @ts-expect-error it may have failed
      put.data.at

      const report = await api.get('/status')
      if (report.ok) is<200>()(report.status)
      if (report.status === 503) is<string>()(report.error.timestamp)`),
  })
  expect(await typeErrors(app)).toBe('')
})

test('an error has, as optional, the fields of the nearest _error file', async () => {
  const get = 'export const GET = () => 1'
  const app = typedApp({
    'routes/open.ts': get,
    'routes/a/_error.ts': `import { reply, type AppError } from 'espalier'
      export default async ({ status }: AppError) =>
        status === 400 ? reply(422, { problems: [''] }) : status === 409 ? { at: new Date(), code: 1 } : status === 410 ? new Response() : undefined`,
    'routes/a/x.ts': routes('x', `${get}\nexport const PUT = () => reply(423, { at: 1 })`),
    'routes/a/y.get.ts': get,
    'routes/a/(inner)/_error.ts': 'export default () => ({ inner: true })',
    'routes/a/(inner)/y.post.ts': 'export default () => 1',
    'routes/b/_error.ts':
      "import type { AppError } from 'espalier'\nexport default (error: AppError) => error.toJSON()",
    'routes/b/x.ts': get,
    'script.ts': script(`const x = (await api.get('/a/x')).error!
      is<string[] | undefined>()(x.problems); is<string | undefined>()(x.at); is<string>()(x.code)
      is<FieldError[]>()(x.fieldErrors); is<number>()(data(api.get('/a/x')))
      const put = await api.put('/a/x')
      if (put.status === 423) { is<number>()(put.error.at); is<string[] | undefined>()(put.error.problems) }
      is<string | undefined>()((await api.get('/a/y')).error!.at)
      const inner = (await api.post('/a/y')).error!
      is<boolean | undefined>()(inner.inner)
      // @ts-expect-error only the nearest file is read
      inner.problems
      is<ClientError>()((await api.get('/open')).error!); is<ClientError>()((await api.get('/b/x')).error!)
      is<ClientError>()((await api.head('/a/x')).error!)`),
  })
  expect(await typeErrors(app)).toBe('')
})
