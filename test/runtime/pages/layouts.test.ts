import { deleteCookie, HTTPError, parseCookies, redirect, setCookie } from 'h3'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { AppError, reply, route } from '../../../server/runtime/index.ts'
import { manifestOf } from '../../support/memory.ts'
import { FORM, gate, HTML, never, pagesApp, shows, throws } from './support.ts'

/** A shop with data at three levels. Each test replaces the files that it is about. */
const shop = (modules: Record<string, object> = {}, settings?: object) =>
  pagesApp(
    {
      'routes/_layout.ts': { GET: () => 'site' },
      'routes/_layout.tsx': shows(({ data }) => data),
      'routes/_error.page.tsx': shows(({ error }) => `outer ${error.status}`),
      'routes/[shop]/_layout.ts': { GET: ({ params }) => params.shop },
      'routes/[shop]/_layout.tsx': shows(({ data }) => JSON.stringify(data).replaceAll('"', '')),
      'routes/[shop]/items/_error.page.tsx': shows(({ error }) => `inner ${error.status}`),
      'routes/[shop]/items/[id].ts': { GET: () => 'pear' },
      'routes/[shop]/items/[id].page.tsx': shows(({ data }) => data),
      ...modules,
    },
    settings,
  )
const LAYOUT = 'routes/[shop]/_layout.ts'
const PAGE = 'routes/[shop]/items/[id].ts'
const URL = '/5/items/7'

describe("a layout's data", () => {
  test('is the JSON of its GET, which has the raw input and the locals of all middleware', async () => {
    const numbers = z.object({ shop: z.number(), id: z.number() })
    const { get } = await shop({
      'routes/[shop]/items/_middleware.ts': { default: (_, next) => next({ deep: 1 }) },
      [LAYOUT]: { GET: ({ params, query, locals }) => [typeof params.shop, query.n, locals.deep, new Date(0), 2n] },
      [PAGE]: { GET: route({ params: numbers, query: z.object({ n: z.number() }) }, () => 'pear') },
      'routes/[shop]/items/_layout.tsx': shows(({ params, data }) => `${typeof params.id} ${data}`),
    })
    expect((await get(`${URL}?n=03`)).shown).toEqual([
      'site',
      '[string,03,1,1970-01-01T00:00:00.000Z,2]',
      'string undefined',
      'pear',
    ])
  })

  test('is null where GET returns nothing', async () => {
    expect((await (await shop({ [LAYOUT]: { GET() {} } })).get(URL)).shown).toEqual(['site', 'null', 'pear'])
  })

  test("starts with the page's GET, after the route's own middleware, and never for JSON", async () => {
    const [guard, layout] = [gate(), gate()]
    const guarded = vi.fn(async (_, next) => (await guard.passed, next()))
    const GET = vi.fn(() => layout.open())
    const page = route({ use: [guarded] }, async () => (await layout.passed, 'pear'))
    const { get } = await shop({ [LAYOUT]: { GET }, [PAGE]: { GET: (event) => page(event) } })

    const result = get(URL)
    await vi.waitFor(() => expect(guarded).toHaveBeenCalled())
    expect(GET).not.toHaveBeenCalled()
    guard.open()
    expect((await result).status).toBe(200)
    expect((await get(URL, { accept: 'application/json' })).text).toBe('pear')
    expect(GET).toHaveBeenCalledTimes(1)
  })

  test.for([false, true])('passes through responses, and sets cookies but no status (use: %s)', async (hasUse) => {
    const spec = { responses: { 200: z.object({ name: z.string() }) }, use: hasUse ? [(_, next) => next()] : [] }
    const { get } = await shop({
      [LAYOUT]: { GET: route(spec, async (event) => (setCookie(event, 'a', '1'), { name: 'Ann', hash: 'SECRET' })) },
      'routes/_layout.ts': { GET: () => reply(201, 'site', { 'set-cookie': 'b=2', 'content-type': 'image/png' }) },
      'routes/[shop]/_fallback.page.tsx': shows('nothing'),
      [PAGE]: { GET: (event) => ((event.res.status = 410), 'gone') },
    })
    for (const [path, status] of [['/5/none', 404] as const, [URL, 410] as const]) {
      const result = await get(path)
      expect([result.status, result.shown[1], result.text.includes('SECRET')]).toEqual([status, '{name:Ann}', false])
      expect(result.headers.getSetCookie().sort()).toEqual(['a=1; Path=/', 'b=2'])
      expect(result.headers.get('content-type')).toMatch(/^text\/html/)
    }
  })

  test('cannot get around responses by its status', async () => {
    const GET = route({ responses: { 200: z.object({}) } }, () => reply(404, { hash: 'SECRET' }))
    const { status, text } = await (await shop({ [LAYOUT]: { GET } })).get(URL)
    expect([status, text.includes('SECRET')]).toEqual([500, false])
  })

  test.for([
    ['returns a redirect', () => redirect('/')],
    ['throws a redirect', throws(redirect('/'))],
    ['returns a Response', () => Response.json({})],
    ['replies with a 303', () => reply(303, undefined, { location: '/' })],
    ['replies with a 401', () => reply(401, {})],
    ['throws a 403', () => Promise.reject(AppError.forbidden())],
    ["throws h3's 401", throws(new HTTPError({ status: 401 }))],
    ['refuses in a use', route({ use: [throws(AppError.unauthorized())] }, () => 1)],
    ['answers in a use', route({ use: [() => redirect('/')] }, () => 1)],
  ] as const)('is no guard: it %s', async ([, GET]) => {
    const { get, errors } = await shop({ [LAYOUT]: { GET } })
    const { status, shown, headers } = await get(URL)
    expect([status, shown, headers.get('location')]).toEqual([500, ['site', 'outer 500'], null])
    expect(errors()).toEqual([expect.stringMatching(/\[shop\]\/_layout\.ts .*no guard.*_middleware/)])
  })
})

describe('which failure wins', () => {
  const slowly = (work: () => unknown) => () => new Promise((resolve) => setTimeout(resolve, 20)).then(work)
  const missing = throws(AppError.notFound())

  test.for([
    ["a layout's, at its own nearest error page", missing, () => 1, 404, ['site', 'outer 404']],
    ["a slow layout's over the page's", slowly(missing), throws(AppError.conflict()), 404, ['site', 'outer 404']],
    ["the page's, where it is alone", slowly(() => 5), throws(AppError.conflict()), 409, ['site', '5', 'inner 409']],
    ["the page's slow redirect", missing, slowly(() => redirect('/', 303)), 303, []],
    ["the page's thrown redirect", missing, slowly(throws(redirect('/', 303))), 303, []],
  ] as const)('%s', async ([, layout, page, status, shown]) => {
    const { get } = await shop({ [LAYOUT]: { GET: layout }, [PAGE]: { GET: page } })
    expect(await get(URL)).toMatchObject({ status, shown })
  })

  test("an outer layout's over an inner one's, and each fault is logged once", async () => {
    const { get, errors } = await shop({
      'routes/_layout.ts': { GET: slowly(throws(new AppError(503, 'DOWN', 'first'))) },
      [LAYOUT]: { GET: throws(new Error('second')) },
      [PAGE]: { GET: throws(new Error('third')) },
    })
    expect(await get(URL)).toMatchObject({
      status: 503,
      shown: ['outer 503'],
      text: expect.stringMatching(/^<!DOCTYPE/),
    })
    expect(
      errors()
        .map((line) => /first|second|third/.exec(line)![0])
        .sort(),
    ).toEqual(['first', 'second', 'third'])
  })
})

describe('around an error page', () => {
  const refuse = { default: throws(AppError.forbidden()) }
  const pass = (_, next) => next()

  test.for([
    ['middleware/1.ts', refuse, ['outer 403']],
    ['routes/_middleware.ts', { default: [pass, refuse.default] }, ['outer 403']],
    ['routes/[shop]/items/_middleware.ts', refuse, ['site', '5', 'inner 403']],
    [PAGE, { GET: route({ use: [refuse.default] }, () => 1) }, ['site', '5', 'inner 403']],
  ] as const)('a layout with data needs the middleware at and above it: %s refuses', async ([file, module, shown]) => {
    expect((await (await shop({ [file]: module })).get(URL)).shown).toEqual(shown)
  })

  test('the built-in 404 runs no _middleware, so it has only layouts that need none', async () => {
    const guard = { 'routes/_middleware.ts': { default: pass } }
    expect((await (await shop()).get('/')).shown).toEqual(['site', 'outer 404'])
    expect((await (await shop(guard)).get('/')).shown).toEqual(['outer 404'])
    const plain = await pagesApp({
      ...guard,
      'routes/a.ts': { GET: () => 1 },
      'routes/_layout.tsx': shows('no data'),
      'routes/_error.page.tsx': shows('failed'),
    })
    expect((await plain.get('/')).shown).toEqual(['no data', 'failed'])
  })

  test("a layout's GET runs once, also where a middleware throws after the page was made", async () => {
    const GET = vi.fn(() => 'once')
    const late = async (_, next) => (await next(), Promise.reject(AppError.conflict()))
    const { get } = await shop({ [LAYOUT]: { GET }, 'routes/[shop]/items/_middleware.ts': { default: late } })
    expect([(await get(URL)).shown, GET.mock.calls.length]).toEqual([['site', 'once', 'inner 409'], 1])
  })

  test('a layout that fails only then is left out, and the error stays', async () => {
    for (const broken of [
      { [LAYOUT]: { GET: throws(new Error('x')) } },
      { [`${LAYOUT}x`]: shows(throws(new Error('x'))) },
    ]) {
      const { get, errors } = await shop({ ...broken, 'routes/[shop]/items/_middleware.ts': refuse })
      expect(await get(URL)).toMatchObject({ status: 403, shown: ['site', 'inner 403'] })
      expect(errors()).toHaveLength(1)
    }
  })

  test.for([
    ['routes/_layout.tsx', ['outer 500']],
    ['routes/[shop]/_layout.tsx', ['site', 'outer 500']],
    ['routes/[shop]/items/[id].page.tsx', ['site', '5', 'inner 500']],
  ] as const)('a render that throws in %s', async ([file, shown]) => {
    const { get, errors } = await shop({ [file]: shows(throws(new Error('in render'))) })
    expect(await get(URL)).toMatchObject({ status: 500, shown })
    expect(errors()).toEqual([expect.stringContaining('in render')])
  })

  test.for([
    ["the layout's GET", { [LAYOUT]: { GET: never } }, ['site', 'inner 504']],
    ["the page's GET", { [PAGE]: { GET: never } }, ['site', '5', 'inner 504']],
    [
      'the layout of an error page',
      { [LAYOUT]: { GET: never }, 'routes/[shop]/items/_middleware.ts': refuse },
      ['site', 'inner 504'],
    ],
  ] as const)('a timeout in %s still gives a page', async ([, modules, shown]) => {
    const { get } = await shop(modules, { request_timeout: 0.3 })
    expect(await get(URL)).toMatchObject({ status: 504, shown })
  })
})

test('a form that is shown again is whole, and its GETs see the raw params and the cookies that its POST left', async () => {
  const params = z.object({ id: z.string().transform((id) => `#${id}`) })
  const seen = (event) => `${event.req.method} ${event.params.id} ${Object.entries(parseCookies(event)).join(' ')}`
  const { get } = await shop({
    [LAYOUT]: { GET: seen },
    [PAGE]: {
      GET: route({ params }, seen),
      POST: route({ params }, (event) => {
        setCookie(event, 'changed', 'new')
        setCookie(event, 'elsewhere', '1', { path: '/5/item' })
        deleteCookie(event, 'gone')
        event.runtime!.node!.res!.setHeader('set-cookie', 'node=1')
        throw AppError.conflict().withFieldErrors([{ field: 'name', message: 'Taken' }])
      }),
    },
  })
  const { status, shown, headers } = await get(URL, { ...FORM, cookie: 'kept=1; changed=old; gone=1' }, 'name=a')
  expect([status, shown]).toEqual([
    409,
    ['site', 'GET 7 kept,1 node,1 changed,new', 'GET #7 kept,1 node,1 changed,new'],
  ])
  expect([headers.getSetCookie().length, headers.has('content-length')]).toEqual([4, true])
})

describe('the files', () => {
  test.for([
    [['_layout.ts', '_layout.tsx'], { layout: 'routes/_layout.tsx', layoutData: 'routes/_layout.ts' }],
    [['_layout.js', '_layout.jsx'], { layout: 'routes/_layout.jsx', layoutData: 'routes/_layout.js' }],
    [['_layout.ts'], { layout: 'routes/_layout.ts' }],
  ] as const)('%s', ([names, scope]) => {
    const { table, problems } = manifestOf(names.map((name) => `routes/${name}`))
    expect([table.scopes.routes, table.routes, problems]).toEqual([scope, [], []])
  })

  test.for(['ts js', 'tsx jsx', 'ts js tsx'])('a folder cannot have the layouts %s', (extensions) => {
    expect(manifestOf(extensions.split(' ').map((one) => `routes/_layout.${one}`)).problems).toHaveLength(1)
  })

  test.for([
    [LAYOUT, { get() {} }, 'Rename \\"get\\" to \\"GET\\"'],
    [LAYOUT, { GET() {}, POST() {} }, 'has no URL'],
    [LAYOUT, { default() {} }, 'Export the handler as GET'],
    [LAYOUT, { GET: 1 }, 'exports a number as GET'],
    [`${LAYOUT}x`, { default() {}, GET() {} }, 'Move GET to a _layout.ts'],
    ['routes/[shop]/items/_layout.ts', { GET() {} }, 'only beside a _layout.tsx'],
  ] as const)('a wrong export of %s is a 500 that gives the fix', async ([file, module, fix]) => {
    const { get, errors } = await shop({ [file]: module })
    expect(await get(URL, HTML)).toMatchObject({ status: 500, shown: expect.arrayContaining(['site']) })
    expect(errors()).toEqual([expect.stringContaining(fix)])
    expect(errors()[0]).toContain(file)
  })
})
