import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createApplication } from '../../../server/runtime/app/application.ts'
import { ask, send } from '../../support/client.ts'
import { manifestOf, memoryApp, memorySource } from '../../support/memory.ts'

/** Each handler says who it is, and each middleware signs the request. */
function modulesFor(names: string[]) {
  const moduleOf = (name: string) =>
    name.endsWith('_middleware.ts')
      ? { default: (event, next) => next({ chain: [...(event.locals.chain ?? []), name] }) }
      : { default: (event) => ({ name, params: event.params, chain: event.locals.chain ?? [] }) }
  return Object.fromEntries(names.map((name) => [`routes/${name}`, moduleOf(name)]))
}

/** The rules of matching, written the slow way: try every file, and rank those that fit. */
function reference(names: string[], url: string) {
  const given = url.slice(1).split('/')
  const fits = names.flatMap((name) => {
    const parts = name
      .replace(/\.ts$/, '')
      .split('/')
      .filter((part) => !part.startsWith('('))
    const last = parts.pop()!
    if (last === '_middleware') return []
    if (last !== 'index') parts.push(last === '_slash' ? '' : last)
    const spellings = parts.reduce<string[][]>(
      (all, part) =>
        all.flatMap((start) => (part.startsWith('[[') ? [[...start, part.slice(1, -1)], start] : [[...start, part]])),
      [[]],
    )
    return spellings.flatMap((pattern) => {
      const fit = fitOf(pattern.length > 0 ? pattern : [''], given)
      return fit ? [{ name, ...fit }] : []
    })
  })
  const best = fits.sort((a, b) => (a.rank < b.rank ? -1 : a.rank > b.rank ? 1 : 0))[0]
  if (!best) return undefined
  const guards = names.filter(
    (name) => name.endsWith('_middleware.ts') && best.name.startsWith(name.slice(0, -'_middleware.ts'.length)),
  )
  return { name: best.name, params: best.params, chain: guards.sort((a, b) => a.length - b.length) }
}

function fitOf(pattern: string[], given: string[]) {
  const params: Record<string, string> = {}
  let rank = ''
  for (const [index, part] of pattern.entries()) {
    if (part === '_fallback') return { params, rank: `${rank}500` }
    const segment = given[index]
    if (segment === undefined) return undefined
    const [, prefix, param, suffix] = /^(.*)\[(.*)\](.*)$/.exec(part) ?? []
    if (param === undefined) {
      if (part !== segment) return undefined
      rank += '100'
    } else if (param.startsWith('...')) {
      const rest = given.slice(index).join('/')
      return rest ? { params: { ...params, [param.slice(3)]: rest }, rank: `${rank}400` } : undefined
    } else {
      params[param] = new RegExp(`^${prefix}(.+)${suffix}$`).exec(segment)?.[1] ?? ''
      if (!params[param]) return undefined
      rank += `2${9 - prefix.length - suffix.length}${9 - prefix.length}`
    }
  }
  return pattern.length === given.length ? { params, rank } : undefined
}

const part = (depth: number) =>
  fc.constantFrom(
    'a',
    'b',
    'ab',
    `[p${depth}]`,
    `[q${depth}]`,
    `a[p${depth}]`,
    `[p${depth}]b`,
    `a[p${depth}]b`,
    `[[o${depth}]]`,
  )
const fileName = fc
  .tuple(
    fc.nat(3),
    fc.tuple(
      ...[0, 1, 2].map((depth) =>
        fc.oneof({ weight: 5, arbitrary: part(depth) }, { weight: 1, arbitrary: fc.constantFrom('(g)', '(h)') }),
      ),
    ),
    fc.oneof(
      part(3),
      fc.constantFrom('index', '_slash', '_fallback', '_middleware', '_middleware', '[...r]', '[[...r]]'),
    ),
  )
  .map(([depth, folders, file]) => `${[...folders.slice(0, depth), file].join('/')}.ts`)
const url = fc
  .array(fc.constantFrom('a', 'b', 'ab', 'axb', 'x', 'xb', ''), { minLength: 1, maxLength: 5 })
  .map((segments) => `/${segments.join('/')}`)

test('the router agrees with a naive reference, in any order of files', async () => {
  let matched = 0
  await fc.assert(
    fc.asyncProperty(
      fc.uniqueArray(fileName, { minLength: 8, maxLength: 30 }),
      fc.array(url, { minLength: 25, maxLength: 25 }),
      fc.infiniteStream(fc.nat()),
      async (wanted, urls, random) => {
        // Middleware comes last, so that it finds something to wrap.
        const names: string[] = []
        for (const name of wanted.toSorted(
          (a, b) => Number(a.includes('_middleware')) - Number(b.includes('_middleware')),
        )) {
          if (manifestOf([...names, name].map((file) => `routes/${file}`)).problems.length === 0) names.push(name)
        }
        const shuffled = names
          .map((name) => ({ name, key: random.next().value }))
          .sort((a, b) => a.key - b.key)
          .map(({ name }) => name)
        const source = memorySource(modulesFor(shuffled))
        expect(source.table).toEqual(memorySource(modulesFor(names)).table)

        const app = await createApplication(source, { config: { logging: { level: 'silent' } } })
        for (const path of urls) {
          const expected = reference(names, path)
          if (expected) matched++
          expect((await ask(app, `GET ${path}`)).body, path).toEqual(
            expected ?? expect.objectContaining({ code: 'NOT_FOUND' }),
          )
        }
        await app.stop()
      },
    ),
    { seed: 2026, numRuns: 120 },
  )
  expect(matched).toBeGreaterThan(1000)
})

test('a path is split first and decoded once', async () => {
  const app = await memoryApp(
    modulesFor(['p/[v].ts', 'f/[...v].ts', 'é[v].ts', 'café.ts', 'a%2Fb.ts', 'a/b.ts', 'v[v].ts']),
  )
  const { url } = await app.listen()
  const rows: [string, string, string?][] = [
    ['/p/a%2Fb', 'p/[v].ts', 'a/b'],
    ['/p/%2526', 'p/[v].ts', '%26'],
    ['/p/a+b..c', 'p/[v].ts', 'a+b..c'],
    ['/p/e%CC%81', 'p/[v].ts', 'e\u0301'],
    ['/f//a%20b/', 'f/[...v].ts', '/a b/'],
    ['/e%CC%81x', 'é[v].ts', 'x'],
    ['/cafe%CC%81', 'café.ts'],
    ['/a%2fb', 'a%2Fb.ts'],
    ['/%61/b', 'a/b.ts'],
    ['http://example.test/a/b?x', 'a/b.ts'],
  ]
  for (const [path, name, v] of rows)
    expect((await send(url, `GET ${path}`)).body, path).toEqual({ name, params: { v }, chain: [] })

  for (const path of [
    '/p/%',
    '/p/%C3',
    '/nope/%ZZ',
    '/p/..%2Fx',
    '/p/x%5C..',
    '/v..',
    '/f/a/%2e%2E/b',
    '/f/../p/x',
    '/f/./x',
    '/f/a\\b',
  ]) {
    expect(await send(url, `GET ${path}`), path).toMatchObject({ status: 400, body: { code: 'BAD_REQUEST' } })
    expect((await ask(app, `GET ${path}`)).status, path).toBe(400)
  }
})

test('a trailing slash is redirected only where that is asked for, and never to another host', async () => {
  const GET = () => 'here'
  const modules = {
    'routes/a.ts': { GET },
    'routes/b/_slash.ts': { GET, trailingSlash: 'redirect' },
    'routes/b/_fallback.ts': { default: GET },
  }
  const strict = await memoryApp(modules)
  expect((await ask(strict, 'GET /a/')).status).toBe(404)
  const moved = await ask(strict, 'POST /b?x=%20')
  expect([moved.status, moved.headers.get('location')]).toEqual([308, '/b/?x=%20'])

  const all = await memoryApp(
    { ...modules, 'routes/[a]/[b].ts': { GET } },
    { config: { server: { trailing_slash: 'redirect' } } },
  )
  const { url } = await all.listen()
  expect((await send(url, 'GET /a/')).headers.get('location')).toBe('/a')
  expect((await send(url, 'GET /%2F/x/')).headers.get('location')).toBe('/%2F/x')
  expect((await send(url, 'GET //example.test/')).status).toBe(404)
})
