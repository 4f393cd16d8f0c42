import { redirect, setCookie } from 'h3'
import react from 'react'
import server from 'react-dom/server'
import { expect, test } from 'vitest'
import { defer, route } from '../../../server/runtime/index.ts'
import { cache } from '../../../server/runtime/middleware/index.ts'
import { REACT_MODULE } from '../../../server/shared/places.ts'
import { WIRE_TYPE } from '../../../server/shared/wire.ts'
import { memoryApp } from '../../support/memory.ts'
import { never, shows } from './support.ts'

async function open(modules: Record<string, object>, more: object = { build: 'one' }, settings = {}) {
  const app = await memoryApp(
    { [REACT_MODULE]: { react, server }, 'routes/index.page.tsx': shows('front'), ...modules },
    { config: { server: settings } },
    more,
  )
  const get = (path: string, accept = 'text/html') =>
    app.fetch(new Request(`http://localhost${path}`, { headers: { accept } }))
  const tokenOf = async (path: string) => /"token":"(.*?)"/.exec(await (await get(path)).text())?.[1]
  const first = await tokenOf('/')
  const visit = (path: string, token = first) => get(path, `text/html,${WIRE_TYPE};v=${token},*/*;q=0.8`)
  const lines = async (path: string, token = first) =>
    (await (await visit(path, token)).text())
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
  return { get, tokenOf, visit, lines }
}

test("middleware sees a redirect's own status, and the router gets its target and its cookies", async () => {
  const seen: number[] = []
  const { visit } = await open({
    'middleware/see.ts': { default: async (_, next) => void seen.push((await next()).status) },
    'routes/old.ts': { GET: (event) => (setCookie(event, 'a', '1'), redirect('/#top', 301)) },
    'routes/old.page.tsx': shows('old'),
  })
  const response = await visit('/old')
  expect([seen.at(-1), response.status, await response.json()]).toEqual([301, 200, { location: '/#top', status: 301 }])
  expect(Object.fromEntries(response.headers)).toMatchObject({
    'set-cookie': 'a=1; Path=/',
    'cache-control': 'no-store',
    vary: 'Accept',
  })
})

test('an app without navigation takes the router for a browser', async () => {
  const { visit, tokenOf } = await open({}, {})
  expect([await tokenOf('/'), (await visit('/', 'one')).headers.get('content-type')]).toEqual([
    undefined,
    'text/html; charset=utf-8',
  ])
})

test("another build or policy is a load before the handler, and a policy from a route's use is the page's", async () => {
  let runs = 0
  const strict = ({ res }, next) => (res.headers.set('content-security-policy', "img-src 'self'"), next())
  const { lines, tokenOf } = await open({
    'routes/strict.ts': { GET: route({ use: [strict] }, () => ++runs) },
    'routes/strict.page.tsx': shows('strict'),
  })
  expect([await lines('/strict'), runs]).toEqual([[{ load: true }], 0])
  const token = (await tokenOf('/strict'))!
  expect([await lines('/strict', token.replace('one', 'two')), runs]).toEqual([[{ load: true }], 1])
  expect(await lines('/strict', token)).toMatchObject([{ state: { props: { data: 2 } } }])
})

test("a cached page names each request's own policy, and one that defers is not kept", async () => {
  let [runs, policy] = [0, 'DENY']
  const { get, lines } = await open({
    'routes/kept/_middleware.ts': {
      default: [
        ({ res, url }) => (url.search ? undefined : res.headers.set('x-frame-options', policy)),
        cache({ seconds: 60 }),
      ],
    },
    'routes/kept/index.ts': { GET: ({ url }) => (url.search ? { late: defer(Promise.resolve(++runs)) } : {}) },
    'routes/kept/index.page.tsx': shows('kept'),
  })
  const timings: (string | null)[] = []
  for (policy of ['DENY', 'DENY', 'SAMEORIGIN']) timings.push((await get('/kept')).headers.get('server-timing'))
  expect([timings[0], new Set(timings).size]).toEqual([null, 3])
  for (const value of [1, 2]) expect((await lines('/kept?defer'))[1]).toEqual([0, { value }])
})

test.for([
  ["default-src 'self'; form-action 'self'", true],
  ["default-src 'none'; connect-src localhost", true],
  ["default-src 'none'; script-src 'self'", false],
  ["img-src *, form-action 'none'", false],
  ['sandbox allow-scripts', false],
  ["require-trusted-types-for 'script'", false],
] as const)('under %s, whether the router starts is %s', async ([policy, starts]) => {
  const { tokenOf } = await open({
    'middleware/policy.ts': { default: ({ res }) => res.headers.set('content-security-policy', policy) },
  })
  expect((await tokenOf('/')) !== undefined).toBe(starts)
})

test('a deferred value that outlasts the timeout ends the lines with an error', async () => {
  const modules = { 'routes/slow.ts': { GET: () => ({ late: defer(never()) }) }, 'routes/slow.page.tsx': shows('slow') }
  const { lines } = await open(modules, { build: 'one' }, { request_timeout: 1 })
  expect(await lines('/slow')).toMatchObject([{ state: { deferred: [[0, 'late']] } }, [0, { error: { status: 504 } }]])
})
