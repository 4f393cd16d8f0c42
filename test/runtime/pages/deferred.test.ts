import { toStandardJsonSchema } from '@valibot/to-json-schema'
import { type } from 'arktype'
import { fromNodeHandler } from 'h3'
import { createElement as h, use } from 'react'
import * as v from 'valibot'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { AppError, defer, reply, route } from '../../../server/runtime/index.ts'
import { gate, HTML, later, never, pagesApp, shows } from './support.ts'

const JSON_ONLY = { accept: 'application/json' }
const PAGE = { default: ({ data }) => h('main', null, later(data.slow)) }
const site = (GET: unknown, modules: Record<string, object> = {}, settings?: object) =>
  pagesApp(
    {
      'routes/index.ts': { GET },
      'routes/index.page.tsx': PAGE,
      'routes/_error.page.tsx': shows(({ error }) => error.code),
      ...modules,
    },
    settings,
  )
const STILL = { 'routes/index.page.tsx': { ...PAGE, hydrate: false } }
const NO_INLINE = {
  'middleware/csp.ts': { default: ({ res }) => void res.headers.set('content-security-policy', "default-src 'self'") },
}
const valuesIn = (html: string) =>
  [...html.matchAll(/id="espalier-deferred-\d+">(.*?)<\/script>/g)].map(([, json]) => JSON.parse(json))

/** Gives a function that reads on until the text has arrived, and gives all so far. */
function reading(response: Response) {
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader()
  let html = ''
  return async (text: string) => {
    while (!html.includes(text)) {
      const { done, value } = await reader.read()
      if (done) throw new Error(`The document ended without ${text}: ${html}`)
      html += value
    }
    return html
  }
}

test('the shell and its script come first, then each value as it is ready, then the end', async () => {
  const [slow, unread] = [gate<object>(), gate<string>()]
  const { app } = await site(() => ({ slow: defer(slow.passed) }), {
    'routes/_layout.ts': { GET: () => ({ unread: defer(unread.passed) }) },
    'routes/_layout.tsx': { default: ({ children }) => h('html', null, h('body', null, children)) },
  })
  const response = await app.request('/', { headers: HTML })
  expect(response.headers.get('x-accel-buffering')).toBe('no')
  const until = reading(response)
  expect(await until('src="/a.js" async>')).toMatch(/^<!DOCTYPE html>.*waiting/)
  slow.open({ at: new Date(0), n: 1n })
  expect(await until('<q>{at:1970-01-01T00:00:00.000Z,n:1}</q>')).not.toContain('</body>')
  unread.open('</script>é')
  const html = await until('</body></html>')
  expect(valuesIn(html)).toEqual([{ value: { at: '1970-01-01T00:00:00.000Z', n: '1' } }, { value: '</script>é' }])
  expect(html.match(/<\/body>/g)).toHaveLength(1)
})

test('a JSON client, a page without scripts and a policy without inline scripts wait', async () => {
  const GET = () => reply(201, { slow: defer(new Promise((resolve) => setTimeout(resolve, 10, [1]))), now: 2 })
  expect(await (await site(GET)).get('/', JSON_ONLY)).toMatchObject({ status: 201, text: '{"slow":[1],"now":2}' })
  for (const modules of [STILL, NO_INLINE]) {
    const { status, shown, text, headers } = await (await site(GET, modules)).get('/')
    expect([status, shown, headers.has('content-length')]).toEqual([201, ['[1]'], true])
    expect(text).not.toMatch(/waiting|<script>/)
  }
})

describe('a rejection', () => {
  const GET = () => ({ slow: defer(Promise.reject(new Error('SECRET'))) })

  test.for([{}, NO_INLINE])('is logged once, and reaches the browser as an error body', async (modules) => {
    const { get, errors } = await site(GET, modules)
    const { status, text } = await get('/')
    expect([status, text.includes('SECRET')]).toEqual([200, false])
    expect(valuesIn(text)).toEqual([
      { error: { status: 500, code: 'INTERNAL_SERVER_ERROR', message: 'Internal server error' } },
    ])
    expect(errors()).toEqual([expect.stringContaining('SECRET')])
  })

  test.for([
    ['a JSON client', {}, JSON_ONLY],
    ['a page without scripts', STILL, HTML],
    ['a use() outside Suspense', { 'routes/index.page.tsx': { default: ({ data }) => use(data.slow) } }, HTML],
  ] as const)("is the request's error for %s", async ([, modules, headers]) => {
    const { get, errors } = await site(GET, modules)
    expect(await get('/', headers)).toMatchObject({
      status: 500,
      text: expect.stringContaining('INTERNAL_SERVER_ERROR'),
    })
    expect(errors()).toEqual([expect.stringContaining('SECRET')])
  })

  test("in a layout's data leaves that layout out around the error of a page without scripts", async () => {
    const { get } = await site(() => ({ slow: defer(Promise.resolve(1)) }), {
      ...STILL,
      'routes/_layout.ts': { GET: () => ({ slow: defer(Promise.reject(AppError.conflict())) }) },
      'routes/_layout.tsx': shows('layout'),
    })
    expect(await get('/')).toMatchObject({ status: 409, shown: ['CONFLICT'] })
  })

  test('is handled where the value is never sent', async () => {
    const unhandled = vi.fn()
    process.on('unhandledRejection', unhandled)
    const { get } = await site(async () => (GET(), new Promise((resolve) => setTimeout(resolve, 20, reply(204)))))
    expect((await get('/')).status).toBe(204)
    process.off('unhandledRejection', unhandled)
    expect(unhandled).not.toHaveBeenCalled()
  })
})

test.for([{}, NO_INLINE])('the request timeout rejects what is missing, and fires the signal', async (modules) => {
  let signal!: AbortSignal
  const GET = (event) => ((signal = event.signal), { slow: defer(never()) })
  const { get, errors } = await site(GET, modules, { request_timeout: 0.5 })
  const { status, text } = await get('/')
  expect([status, valuesIn(text)[0].error.code, signal.aborted]).toEqual([200, 'TIMEOUT', true])
  expect(errors()).toEqual([expect.stringContaining('TIMEOUT')])
})

test('a client that leaves fires the signal, and is no error', async () => {
  const left = gate()
  const GET = ({ signal }) => ({
    slow: defer(
      new Promise((_, reject) => signal.addEventListener('abort', () => (reject(signal.reason), left.open()))),
    ),
  })
  const { app, get, errors } = await site(GET)
  const { url } = await app.listen()
  await (await fetch(url, { headers: HTML })).body!.cancel()
  await left.passed
  await get('/other')
  expect(errors()).toEqual([])
})

test("the shell is flushed through Node middleware that holds chunks back, as Express's compression does", async () => {
  const holding = fromNodeHandler((_req, res, next: () => void) => {
    const write = res.write.bind(res) as (chunk: Uint8Array) => boolean
    const held: Uint8Array[] = []
    Object.assign(res, { write: (chunk: Uint8Array) => held.push(chunk) > 0, flush: () => held.splice(0).map(write) })
    next()
  })
  const { app } = await site(() => ({ slow: defer(never()) }), { 'middleware/hold.ts': { default: holding } })
  const reader = (await fetch((await app.listen()).url, { headers: HTML })).body!.getReader()
  expect(Buffer.from((await reader.read()).value!).toString()).toContain('waiting')
  await reader.cancel()
})

describe('responses', () => {
  const slow = z.object({ n: z.number() })
  const data = () => ({ now: 1, hash: 'SECRET', slow: defer(Promise.resolve({ n: 2, hash: 'SECRET' })) })
  const checked = (schema, handler: () => unknown = data) => site(route({ responses: { 200: schema } }, handler))

  test.for([
    z.object({ now: z.number(), slow }),
    z.object({ now: z.number(), slow }).readonly().optional(),
    v.object({ now: v.number(), slow: v.object({ n: v.number() }) }),
    v.pipe(
      v.object({ now: v.number(), slow: v.object({ n: v.number() }) }),
      v.check((whole) => whole.slow.n > 1),
    ),
    type({ now: 'number', 'slow?': { n: 'number' } }),
    type({ now: 'number', slow: { n: 'number' } }).narrow((whole) => whole.slow.n > 1),
    z.object({ now: z.number(), slow }).refine((whole) => whole.slow.n > whole.now),
    z.object({ now: z.number(), slow }).refine(async (whole) => whole.slow.n > whole.now),
    z.object({ now: z.number(), slow }).refine((whole) => whole.now > 0),
    z
      .object({ now: z.number(), hash: z.string().optional(), slow })
      .overwrite((whole) => ({ ...whole, hash: undefined })),
    toStandardJsonSchema(v.object({ now: v.number(), slow: v.object({ n: v.number() }) })),
    toStandardJsonSchema(
      v.pipe(
        v.object({ now: v.number(), hash: v.string(), slow: v.object({ n: v.number() }) }),
        v.transform((whole) => ({ ...whole, hash: undefined })),
      ),
    ),
  ])('parses a deferred value by its key, and drops an undeclared one', async (schema) => {
    const { get } = await checked(schema, () => ({ ...data(), other: defer(Promise.resolve('SECRET')) }))
    expect((await get('/', JSON_ONLY)).body).toEqual({ now: 1, slow: { n: 2 } })
    expect(await get('/')).toMatchObject({ shown: ['{n:2}'], text: expect.not.stringContaining('SECRET') })
  })

  test.for([
    z.object({ now: z.number(), slow }).refine(({ now }) => now > 1),
    z.object({ now: z.number(), slow }).refine((whole) => whole.slow.n > 2),
    z
      .object({ now: z.number(), slow })
      .readonly()
      .refine(async ({ now }) => now > 1),
  ])('sends nothing that a refinement refuses', async (schema) => {
    const { get, errors } = await checked(schema)
    expect((await get('/')).status).toBe(500)
    expect(errors()).toEqual([expect.stringContaining('does not match')])
  })

  test.for([
    z.strictObject({ slow }),
    z.object({ slow }).refine(async (whole) => !('hash' in whole)),
    v.object({ slow: v.number() }),
    toStandardJsonSchema(v.object({ slow: v.pipe(v.date(), v.check(Boolean)) })),
    type({ slow: 'number' }),
  ])('does not hold the page back', async (schema) => {
    const { app } = await checked(schema, () => ({ slow: defer(never()) }))
    const response = await app.request('/', { headers: HTML })
    expect(response.status).toBe(200)
    await response.body!.cancel()
  })

  test('rejects a value that does not match, and names its field in the log', async () => {
    const { get, errors } = await checked(z.object({ slow: z.object({ n: z.string() }) }))
    expect(valuesIn((await get('/')).text)[0].error.status).toBe(500)
    expect(errors()).toEqual([expect.stringContaining('slow.n')])
  })

  test.for([z.any(), z.union([slow, z.object({ slow })]), z.object({ slow }).transform((value) => value)])(
    'must be an object',
    async (schema) => {
      const { get, errors } = await checked(schema)
      expect((await get('/')).status).toBe(500)
      expect(errors()).toEqual([expect.stringContaining('must be an object schema')])
    },
  )
})

const nested = () => ({ note: { comments: defer(Promise.resolve([])) } })
test.for([
  ['below the top level', '/', { 'routes/index.ts': { GET: nested } }],
  ['in a list', '/', { 'routes/index.ts': { GET: () => [defer(never())] } }],
  ['below the top level of a layout', '/', { 'routes/_layout.ts': { GET: nested }, 'routes/_layout.tsx': shows('') }],
  [
    'below a schema',
    '/',
    {
      'routes/index.ts': {
        GET: route({ responses: { 200: z.object({ note: z.object({ comments: z.array(z.string()) }) }) } }, nested),
      },
    },
  ],
  ['outside a page', '/api', { 'routes/api.ts': { GET: () => nested().note } }],
] as const)('defer() %s is a 500 that gives the fix', async ([, path, modules]) => {
  const { get, errors } = await site(() => ({}), modules)
  expect((await get(path)).status).toBe(500)
  expect(errors()).toEqual([expect.stringMatching(/top-level value of what a page's or a layout's GET returns/)])
})
