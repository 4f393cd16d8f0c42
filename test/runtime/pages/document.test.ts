import fc from 'fast-check'
import { createElement as h, Fragment, lazy, Suspense, use } from 'react'
import { describe, expect, test } from 'vitest'
import { navigate, refresh, usePage } from '../../../server/client/page.ts'
import { defer, reply } from '../../../server/runtime/index.ts'
import { HTML, later, pagesApp, shows, throws } from './support.ts'

const description = (content: string) => h('meta', { content, name: 'description' })
const singles = (html: string) => html.match(/<title>.*?<\/title>|<meta[^>]* name="description"[^>]*>/g)
const DEFAULTS = {
  'routes/_layout.tsx': {
    default: ({ children }) =>
      h('html', null, h('head', null, h('title', null, 'Site'), description('Site')), h('body', null, children)),
  },
}

describe('the title and the description', () => {
  test('are the last rendered, whatever their text', async () => {
    const page = ({ data }) =>
      h(Fragment, null, h('title', null, data), description(data), h('svg', null, h('title', null, 'Icon')))
    let text = ''
    const { get } = await pagesApp({
      ...DEFAULTS,
      'routes/index.ts': { GET: () => text },
      'routes/index.page.tsx': { default: page },
    })
    const piece = fc.constantFrom('</title>', '</head>', '<script>', '" name="description"', '$&', '>', 'é')
    await fc.assert(
      fc.asyncProperty(fc.array(piece, { minLength: 1 }), async (pieces) => {
        text = pieces.join('')
        const escaped = text
          .replaceAll('&', '&amp;')
          .replaceAll('<', '&lt;')
          .replaceAll('>', '&gt;')
          .replaceAll('"', '&quot;')
        expect(singles((await get('/')).text)).toEqual([
          `<title>${escaped}</title>`,
          `<meta content="${escaped}" name="description"/>`,
          '<title>Icon</title>',
        ])
      }),
      { seed: 15, numRuns: 40 },
    )
  })

  test("are not looked for in the head's scripts", async () => {
    const code = 'const a = "<title>One</title></head><title>Two</title>"'
    const head = h('head', null, h('script', { dangerouslySetInnerHTML: { __html: code } }))
    const { get } = await pagesApp({
      'routes/_layout.tsx': { default: ({ children }) => h('html', null, head, h('body', null, children)) },
      'routes/index.page.tsx': { default: () => h('title', null, 'Own') },
    })
    expect((await get('/')).text).toContain(`<title>Own</title><script>${code}</script><link rel="stylesheet"`)
  })

  test('are not sent again by a part that comes later', async () => {
    const Late = ({ of }) =>
      h('p', null, h('title', null, use(of)), description('Late'), h('svg', null, h('title', null, 'Icon')))
    const { get } = await pagesApp({
      ...DEFAULTS,
      'routes/index.ts': { GET: () => ({ slow: defer(new Promise((resolve) => setTimeout(resolve, 200, 'Late'))) }) },
      'routes/index.page.tsx': { default: ({ data }) => h(Suspense, null, h(Late, { of: data.slow })) },
    })
    const found = singles((await get('/')).text)!
    expect([found.length, found.at(-1)]).toEqual([3, '<title>Icon</title>'])
  })
})

test('a page that suspends is whole, and what a boundary catches is logged', async () => {
  const Part = lazy(() => new Promise((resolve) => setTimeout(resolve, 10, shows('part'))))
  const { get, errors } = await pagesApp({
    'routes/index.page.tsx': { default: () => h(Part) },
    'routes/caught.page.tsx': { default: () => h(Suspense, { fallback: 'instead' }, h(throws(new Error('inside')))) },
  })
  const { shown, headers } = await get('/')
  expect([shown, headers.has('content-length'), errors()]).toEqual([['part'], true, []])
  expect(await get('/caught')).toMatchObject({ status: 200, text: expect.stringContaining('instead') })
  expect(errors()).toEqual([expect.stringContaining('inside')])
})

test('hydrate = false leaves only the styles, and any other value is named', async () => {
  const { get, errors } = await pagesApp({
    'routes/index.ts': { GET: () => ({ unused: 'SECRET' }) },
    'routes/index.page.tsx': { ...shows('still'), hydrate: false },
    'routes/wrong.page.tsx': { ...shows('wrong'), hydrate: 'false' },
  })
  const { text } = await get('/')
  expect(text).toMatch(/a\.css"><\/head><body><q>still<\/q><\/body><\/html>$/)
  expect(text).not.toMatch(/SECRET|a\.js/)
  expect((await get('/wrong')).status).toBe(500)
  expect(errors()).toEqual([expect.stringContaining('routes/wrong.page.tsx exports a string as hydrate')])
})

test.for([
  ["script-src 'nonce-a+/='", 'a+/=', undefined, true],
  ["default-src 'nonce-a'", 'a', 'a', true],
  ["style-src 'nonce-s'; SCRIPT-SRC 'nonce-a'; script-src-elem 'nonce-b'", 'b', 's', true],
  ["script-src 'self' 'unsafe-inline'", undefined, undefined, true],
  ["img-src 'self'", undefined, undefined, true],
  ["script-src 'self'", undefined, undefined, false],
  ["script-src 'self' 'unsafe-inline' 'sha256-abc'", undefined, undefined, false],
  ["script-src 'nonce-a', default-src 'self'", 'a', undefined, false],
  [`script-src 'nonce-"><b>'`, undefined, undefined, false],
] as const)('the policy %s', async ([policy, script, style, isStreamed]) => {
  const data = () => ({ slow: defer(new Promise((resolve) => setTimeout(resolve, 20, 1))) })
  const { get } = await pagesApp({
    'routes/_middleware.ts': {
      default: ({ res, query }) =>
        void res.headers.set('content-security-policy', query.own ? "script-src 'nonce-no'" : policy),
    },
    'routes/index.ts': { GET: ({ query }) => reply(200, data(), query.own && { 'content-security-policy': policy }) },
    'routes/index.page.tsx': { default: (props) => later(props.data.slow) },
  })
  for (const path of ['/', '/?own=1']) {
    const { text, headers } = await get(path)
    const noncesOf = (tags: RegExp) => [...new Set(text.match(tags)!.map((tag) => /nonce="(.*?)"/.exec(tag)?.[1]))]
    expect(noncesOf(/<script(?! type="application\/json")[^>]*>|<link rel="modulepreload"[^>]*>/g)).toEqual([script])
    expect(noncesOf(/<link[^>]* rel="stylesheet"[^>]*>/g)).toEqual([style])
    expect(!headers.has('content-length')).toBe(isStreamed)
  }
})

test('a component gets exactly what the browser will parse, and cannot change the original', async () => {
  let given: unknown
  let got: unknown
  const { get } = await pagesApp({
    'routes/index.ts': { GET: () => ({ given }) },
    'routes/index.page.tsx': { default: ({ data }) => void (got = data) },
  })
  const odd = fc.anything({
    withDate: true,
    withBoxedValues: true,
    withMap: true,
    withNullPrototype: true,
    withSparseArray: true,
  })
  const examples = [
    -0,
    Number.NaN,
    JSON.parse('{"__proto__":{"a":1}}'),
    { toJSON: () => 1 },
    [undefined, () => 1],
    new Date(Number.NaN),
  ]
  await fc.assert(
    fc.asyncProperty(fc.oneof(fc.jsonValue(), odd), async (value) => {
      given = value
      await get('/')
      expect(got).toStrictEqual(JSON.parse(JSON.stringify({ given })))
      if (typeof given === 'object' && given) expect((got as { given: unknown }).given).not.toBe(given)
    }),
    { seed: 15, numRuns: 300, examples: examples.map((one) => [one]) },
  )
})

test('usePage gives the URL as it was sent, in a layout too', async () => {
  const where = shows(() => {
    const { path, query, params, pending } = usePage()
    return [path, query.get('q'), params.name, typeof pending].join('|')
  })
  const { get } = await pagesApp({ 'routes/_layout.tsx': where, 'routes/[name].page.tsx': where })
  expect((await get('/%41%2Fb?q=x+y', HTML)).shown).toEqual(Array(2).fill('/%41%2Fb|x y|A/b|undefined'))
})

test('on the server, navigate and refresh say what to use instead', async () => {
  await expect(navigate('/')).rejects.toThrow('redirect()')
  await expect(refresh()).rejects.toThrow('redirect()')
})
