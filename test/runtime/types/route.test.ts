import { expect, test } from 'vitest'
import { typedApp, typeErrors } from '../../support/types.ts'

const hasParams = (name: string, params: string) => `import { route } from ${JSON.stringify(`./$${name}`)}
  export const GET = route((e) => is<${params}>()(e.params))`

test('a handler gets exact params and input, and must keep to its responses', async () => {
  const app = typedApp({
    'routes/[[lang]]/(a [group])/v[user-id]/[...rest].ts': hasParams(
      '[...rest]',
      `{ lang?: string; 'user-id': string; rest: string }`,
    ),
    "routes/it's 100%/[a'b c].json.ts": hasParams("[a'b c].json", `{ "a'b c": string }`),
    'routes/%5Bx%5D/`${y}`.mts': hasParams('`${y}`', '{}'),
    'routes/.well-known/[name].tsx': hasParams('[name]', '{ name: string }'),
    'routes/bare/[id].ts': `import type { RouteEvent } from './$[id]'
      export const GET = (event: RouteEvent) => is<string>()(event.params.id)
      export default () => 1`,
    'routes/_fallback.ts': `import { z } from 'zod'
      import { route } from './$_fallback'
      export default route({ responses: { 404: z.object({ hint: z.string() }) } }, () => ({ hint: '' }))`,
    'routes/health.ts': `import { health } from 'espalier'
      import { route } from './$health'
      export const GET = health({ checks: { disk: () => 1 } })
      export const POST = route({ summary: 'Health' }, health())`,
    'routes/input/[org]/[id].ts': `import { getCookie, getRequestIP, setCookie, defineHandler, type H3Event } from 'h3'
      import { z } from 'zod'
      import { route as sharedRoute, type AppEvent } from 'espalier'
      import { route } from './$[id]'
      const helper = (event: AppEvent) => event.log.info(event.config.name)
      export const GET = route((e) => {
        is<string | string[] | undefined>()(e.query.a)
        is<undefined>()(e.body)
        is<string>()(e.route.file)
        is<AbortSignal>()(e.signal)
        is<number | undefined>()(e.error?.status)
        is<string | undefined>()(getCookie(e, 'a') ?? getRequestIP(e))
        setCookie(e, 'a', 'b')
        helper(e satisfies H3Event)
        // @ts-expect-error the runtime's own
        e.plan
        // @ts-expect-error no schema
        e.valid.query
      })
      export const PUT = route({
        params: z.object({ id: z.number() }),
        query: z.object({ page: z.number().default(1) }),
        headers: z.object({ 'x-key': z.string() }),
        body: z.object({ text: z.string().transform((text) => text.length) }),
        accepts: ['json', 'form', { type: 'application/xml', parse: (bytes) => is<Uint8Array<ArrayBuffer>>()(bytes) }],
        tags: ['a'],
      }, (e) => {
        is<{ org: string; id: number }>()(e.params)
        is<{ page: number }>()(e.query)
        is<{ text: number }>()(e.body)
        is<{ params: { id: number }; query: { page: number }; headers: { 'x-key': string }; body: { text: number } }>()(e.valid)
        helper(e)
      })
      export const POST = route((e) => GET(e))
      route({ cookies: z.object({ a: z.boolean() }) }, (e) => is<boolean>()(e.valid.cookies.a))
      route({ accepts: ['text', { type: 'a/b', parse: async (bytes) => bytes.length }] }, (e) => is<string | number | undefined>()(e.body))
      route({ summary: 'From h3' }, defineHandler(() => 1))
      sharedRoute({ params: z.object({ id: z.number() }) }, (e) => is<number>()(e.params.id))
      sharedRoute((e) => is<string | undefined>()(e.params.id))
      // @ts-expect-error misspelt
      route({ query: z.object({}), bdy: z.string() }, () => 1)
      // @ts-expect-error no such reader
      route({ accepts: ['xml'] }, () => 1)
      // @ts-expect-error no schema
      route({ body: { text: z.string() } }, () => 1)`,
    'routes/responses.ts': `import { redirect } from 'h3'
      import { z } from 'zod'
      import { reply } from 'espalier'
      import { route } from './$responses'
      const responses = {
        200: z.object({ kind: z.enum(['a', 'b']), size: z.number().default(0) }),
        201: z.object({ id: z.number() }),
        404: z.object({ reason: z.string() }),
      }
      export const GET = route({ responses }, async ({ query }) => {
        if (query.a) return { kind: 'a', secret: 1 }
        if (query.b) return reply(200, { kind: 'b' })
        if (query.c) return reply(201, { id: 1, secret: 1 }, { location: '/' })
        if (query.d) return reply(404, { reason: '' })
        if (query.e) return reply(409, 'not declared, and no success')
        return query.f ? redirect('/') : new Response()
      })
      route({ responses }, () => ({ kind: 'a', secret: 1 }))
      route({ responses }, () => new Blob().stream())
      route({ responses: { 204: z.undefined() } }, async () => {})
      route({ responses: { 204: z.undefined() } }, () => reply(204))
      route({ responses: { 200: z.array(z.object({ id: z.number() })) } }, () => [{ id: 1, secret: 1 }])
      route({ responses: { 200: z.object({ at: z.date(), tags: z.array(z.string()), more: z.json() }) } },
        () => ({ at: new Date(), tags: ['a'] as const, more: { a: [1] } }))
      // @ts-expect-error no such kind
      route({ responses }, () => ({ kind: 'c' }))
      // @ts-expect-error the body of 201
      route({ responses }, async () => ({ id: 1 }))
      // @ts-expect-error the body of 200
      route({ responses }, () => reply(201, { kind: 'a' }))
      // @ts-expect-error no body
      route({ responses }, () => reply(201))
      // @ts-expect-error a success that is not declared
      route({ responses }, () => reply(202, { id: 1 }))
      // @ts-expect-error a wrong body for 404
      route({ responses }, () => reply(404, { reason: 1 }))
      // @ts-expect-error 204 is not declared
      route({ responses }, () => {})`,
  })
  expect(await typeErrors(app)).toBe('')
})

test('a result that does not keep to its responses is explained', async () => {
  const cases = [
    ['() => ({ notes: [] })', "status 200 lacks the field 'total'"],
    ['async (e) => ({ total: 1, notes: [{ id: e.url.host }] })', "status 200 has the wrong type at 'notes[].id'"],
    ['(e) => (e.query.a ? reply(404, 1) : new Response())', 'status 404 has the wrong type"'],
    ['async () => reply(201, {})', 'status 201, which responses does not declare'],
    ['() => {}', 'status 204, which responses does not declare'],
    ['(e: { other: 1 }) => ({ total: 1, notes: [] })', "Property 'other' is missing"],
  ]
  const app = typedApp({
    'routes/index.ts': `import { reply, route } from 'espalier'
      import { z } from 'zod'
      const responses = { 200: z.object({ total: z.int(), notes: z.array(z.object({ id: z.int() })) }), 404: z.string() }
      ${cases.map(([handler]) => `route({ responses }, ${handler})`).join('\n')}`,
  })
  const errors = (await typeErrors(app)).split(/^(?=routes)/m)
  expect(errors).toEqual(cases.map(([, words]) => expect.stringContaining(words)))
})

test('an unknown option is named, whatever its value', async () => {
  const specs = ["summary: 'A', bdy: 1", "tags: [], sumary: 'A'", 'tags: [], bdy: true', 'tags: [], bdy: z.int()']
  const app = typedApp({
    'routes/index.ts': `import { route } from 'espalier'
      import { z } from 'zod'
      ${specs.map((spec) => `route({ ${spec} }, () => 1)`).join('\n')}`,
  })
  const errors = (await typeErrors(app)).split(/^(?=routes)/m)
  expect(errors).toEqual(specs.map(() => expect.stringContaining('route() has no such option')))
})

test('pages get their data as JSON leaves it', async () => {
  const page = (name: string, checks: string) => `import type { PageProps } from './$${name}.page'
    export default function Page(props: PageProps) { ${checks}; return <p /> }`
  const app = typedApp({
    'routes/_layout.tsx': `import type { LayoutProps } from './$_layout'
      export default ({ children }: LayoutProps) => <html><body>{children}</body></html>`,
    'routes/index.page.tsx': page('index', 'is<undefined>()(props.data)'),
    'routes/notes/[id].ts': `import { redirect } from 'h3'
      import { z } from 'zod'
      import { reply } from 'espalier'
      import { route } from './$[id]'
      export const GET = route({ params: z.object({ id: z.number() }) }, async ({ query }) => {
        if (query.a) return redirect('/')
        if (query.b) return reply(303, undefined, { location: '/' })
        return query.c ? new Response() : { at: new Date() }
      })`,
    'routes/notes/[id].page.tsx': page(
      '[id]',
      `is<{ at: string }>()(props.data); is<{ id: number }>()(props.params)
      void <input defaultValue={props.form?.values.text} title={props.form?.errors[0]?.message} />`,
    ),
    'routes/split.get.ts': 'export default async () => [1]',
    'routes/split.post.ts': `export default () => 'other'`,
    'routes/split.page.tsx': page('split', 'is<number[]>()(props.data)'),
    'routes/posts.ts': 'export const POST = () => 1',
    'routes/posts.page.tsx': page('posts', 'is<undefined>()(props.data)'),
    'routes/safe.ts': `import { z } from 'zod'
      import { route } from './$safe'
      export const GET = route({ responses: { 200: z.object({ id: z.number() }) } }, () => ({ id: 1, secret: 1 }))`,
    'routes/safe.page.tsx': page('safe', 'is<{ id: number }>()(props.data)'),
    'routes/_fallback.ts': 'export default () => ({ lost: true })',
    'routes/_fallback.page.tsx': page('_fallback', 'is<{ lost: boolean }>()(props.data)'),
    'routes/_error.page.tsx': page(
      '_error',
      `is<import('espalier').ErrorBody>()(props.data); is<string>()(props.error.code)`,
    ),
    'routes/notes/_error.ts': `import type { ErrorHandler } from './$_error'
      export default ((error) => (error.status === 404 ? { hint: '' } : undefined)) satisfies ErrorHandler`,
    'routes/notes/_error.page.tsx': page('_error', `is<{ hint: string } | import('espalier').ErrorBody>()(props.data)`),
  })
  expect(await typeErrors(app)).toBe('')
})
