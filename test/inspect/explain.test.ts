import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { explain } from '../../server/inspect/explain.ts'
import type { RequestEvent } from '../../server/runtime/request/event.ts'
import { Router } from '../../server/runtime/routing/router.ts'
import { send } from '../support/client.ts'
import { manifestOf, memoryApp, memorySource } from '../support/memory.ts'

type Slash = 'strict' | 'redirect'

const echo = (file: string) => (event: RequestEvent) => {
  event.res.headers.set('x-answer', encodeURIComponent(JSON.stringify({ file, params: event.params })))
  return 'ok'
}

function modulesOf(files: string[]): Record<string, object> {
  const moduleOf = (file: string) => {
    if (file.includes('middleware'))
      return { default: (event: RequestEvent) => event.res.headers.append('x-through', file) }
    return /_fallback|_mount|\.(get|post)\./.test(file) ? { default: echo(file) } : { GET: echo(file) }
  }
  return Object.fromEntries(files.map((file) => [file, moduleOf(file)]))
}

function explainer(files: string[], trailing_slash: Slash = 'strict') {
  const router = new Router(memorySource(modulesOf(files)), { body_limit: 1, trailing_slash })
  return (method: string, url: string) => explain(router, 'public', method, url)
}

describe('rivals', () => {
  test.each<[string, string, string, string, RegExp]>([
    ['GET /u/new', 'routes/u/new.ts', 'route', 'routes/u/[id].ts', /literal "new" comes before the param \[id\]/],
    ['GET /u/7', 'routes/u/[id].ts', 'route', 'routes/u/[...rest].ts', /param \[id\] comes before the wildcard/],
    ['GET /a.json', 'routes/[a].json.ts', 'route', 'routes/[b].ts', /\[a\].json comes before the param \[b\]/],
    ['GET /u/x', 'routes/[a]/x.ts', 'route', 'routes/u/y.ts', /Dead end after \/u: .*"y".*has "x"/],
    ['GET /u', 'routes/other.ts', 'not-found', 'routes/u/[...rest].ts', /wildcard .* request ends/],
    ['GET /u/7/x', 'routes/other.ts', 'not-found', 'routes/u/[id].ts', /its path ends there/],
    ['GET /u/', 'routes/other.ts', 'not-found', 'routes/u.ts', /without the trailing slash/],
    ['GET /u', 'routes/other.ts', 'not-found', 'routes/u/_slash.ts', /with a trailing slash/],
    ['GET /Users', 'routes/other.ts', 'not-found', 'routes/users.ts', /case-sensitive/],
    ['GET /u', 'routes/u.get.ts', 'route', 'routes/u.post.ts', /takes POST, not GET/],
    ['PUT /u', 'routes/other.ts', 'method-not-allowed', 'routes/u.ts', /takes GET/],
    ['POST /u', 'routes/u.ts', 'method-not-allowed', 'routes/[a].post.ts', /before the method/],
    ['GET /api/x', 'routes/api/_fallback.ts', 'fallback', 'routes/[...all].ts', /owns the prefix \/api/],
    ['GET /api/x', 'routes/api/_fallback.ts', 'fallback', 'routes/_fallback.ts', /owns the prefix \/api/],
    ['GET /api/x', 'routes/api/x.ts', 'route', 'routes/api/_fallback.ts', /only what no route/],
    ['GET /a.txt', 'public/a.txt', 'public', 'routes/[name].ts', /public file public\/a.txt comes before/],
    ['POST /a.txt', 'routes/other.ts', 'not-found', 'public/a.txt', /GET and HEAD/],
  ])('%s beside %s is %s, and %s loses', async (line, other, outcome, file, reason) => {
    const [method, url] = line.split(' ')
    const result = await explainer([other, file])(method, url)
    expect(result.outcome).toBe(outcome)
    expect(result.rejected.at(-1)).toEqual({ file, reason: expect.stringMatching(reason) })
    expect(result.rejected.map((rival) => rival.file)).not.toContain('routes/other.ts')
  })

  test('a route that the search never reached is no rival, and a large folder gives only the nearest', async () => {
    const ask = explainer([
      'routes/u/x.ts',
      'routes/[a]/y.ts',
      ...Array.from({ length: 50 }, (_, n) => `routes/many/${n}.ts`),
    ])
    expect((await ask('GET', '/u/x')).rejected).toEqual([])
    expect((await ask('GET', '/many/none')).rejected).toHaveLength(5)
  })
})

test.each(['/u/é b?x=1', 'https://example.com:8443/u/%C3%A9%20b?x=/y#top', '/u/é b#top'])(
  '%s is read as a client sends it',
  async (url) => {
    expect(await explainer(['routes/u/[id].ts'])('get', url)).toMatchObject({ outcome: 'route', params: { id: 'é b' } })
  },
)

test.each(['/%zz', '/a/../b', '/u/..%2Fx', 'u/7', ''])('%j is a bad request', async (url) => {
  expect(await explainer(['routes/u/[id].ts'])('GET', url)).toMatchObject({
    outcome: 'bad-request',
    file: null,
    detail: expect.any(String),
  })
})

test('it says what the framework sends by itself', async () => {
  const ask = explainer(['routes/u.ts'], 'redirect')
  expect(await ask('GET', '/u/?a=1')).toMatchObject({ outcome: 'redirect', detail: '308 to /u?a=1' })
  expect(await ask('OPTIONS', '/u')).toMatchObject({ outcome: 'route', detail: expect.stringContaining('204') })
})

test('explain and the running app agree on any tree and request', async () => {
  const folder = fc.constantFrom('a', 'b', '[p]', '(g)', 'v[n]', '[[o]]')
  const name = fc.constantFrom(
    'index',
    'a',
    'b',
    '[q]',
    '[q].json',
    '[...r]',
    '_slash',
    '_fallback',
    '_middleware',
    'a.get',
    'a.post',
  )
  const file = fc
    .tuple(fc.array(folder, { maxLength: 2 }), name)
    .map(([dirs, last]) => `${['routes', ...dirs, last].join('/')}.ts`)
  const segment = fc.constantFrom('a', 'a', 'b', 'b', 'A', 'v1', 'x.json', '', 'a%2Fb', '%61', '%zz')
  const request = fc.tuple(
    fc.constantFrom('GET', 'GET', 'HEAD', 'POST', 'OPTIONS'),
    fc.array(segment, { maxLength: 3 }),
  )
  const statuses = { redirect: 308, 'method-not-allowed': 405, 'not-found': 404, 'bad-request': 400, fallback: 404 }
  const outcomes = new Set<string>()

  const agree = async (wanted: string[], requests: [string, string[]][], trailing_slash: Slash) => {
    const files = ['middleware/all.ts']
    for (const one of wanted) if (manifestOf([...files, one]).problems.length === 0) files.push(one)
    const app = await memoryApp(modulesOf(files), { config: { server: { trailing_slash } } })
    const { url } = await app.listen()
    const ask = explainer(files, trailing_slash)

    for (const [method, segments] of requests) {
      const path = `/${segments.join('/')}`
      const { outcome, file, params, middleware, rejected, detail } = await ask(method, path)
      const { status, headers } = await send(url, `${method} ${path}`)
      const ranHandler = (outcome === 'route' || outcome === 'fallback') && detail === undefined
      outcomes.add(outcome)
      expect(status).toBe(outcome === 'route' ? (ranHandler ? 200 : 204) : statuses[outcome as keyof typeof statuses])
      expect(headers.get('x-through')).toBe(middleware.join(', '))
      expect(JSON.parse(decodeURIComponent(headers.get('x-answer') ?? 'null'))).toEqual(
        ranHandler ? { file, params } : null,
      )
      if (ranHandler) expect(rejected.map((rival) => rival.file)).not.toContain(file)
      for (const { reason } of rejected) expect(reason).not.toContain('undefined')
    }
    await app.stop()
  }

  await fc.assert(
    fc.asyncProperty(
      fc.uniqueArray(file, { minLength: 4, maxLength: 14, size: 'max' }),
      fc.array(request, { minLength: 20, maxLength: 20 }),
      fc.constantFrom<Slash>('strict', 'redirect'),
      agree,
    ),
    { seed: 6, numRuns: 50 },
  )
  expect([...outcomes].sort()).toEqual([...Object.keys(statuses), 'route'].sort())
})
