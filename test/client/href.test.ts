import fc from 'fast-check'
import { expect, test } from 'vitest'
import { href as typedHref } from '../../server/client/page.ts'
import { memoryApp } from '../support/memory.ts'
import { typedApp, typeErrors } from '../support/types.ts'

const href = typedHref as (path: string, options?: object) => string

test('href fills the path and writes the query', () => {
  expect(href('/')).toBe('/')
  expect(href('/notes/[id]', { params: { id: 'a/b?c' } })).toBe('/notes/a%2Fb%3Fc')
  expect(href('/docs/[...rest]', { params: { rest: 'a b/c' }, query: {} })).toBe('/docs/a%20b/c')
  expect(href('/[[lang]]/about')).toBe('/about')
  expect(href('/', { query: { q: ['x y', 2], none: undefined, at: new Date(0) } })).toBe(
    '/?q=x+y&q=2&at=1970-01-01T00%3A00%3A00.000Z',
  )
  expect(decodeURI(href('/', { query: { filter: { tags: ['a', 'b'] } } }))).toBe('/?filter[tags]=a&filter[tags]=b')
  expect(href('/', { query: new URLSearchParams('a=1&a=2') })).toBe('/?a=1&a=2')
})

test('a missing param is named, with the fix', () => {
  expect(() => href('/[org]/notes/[id]', { params: { org: 'a' } })).toThrow(
    'The param "id" of /[org]/notes/[id] is missing. Pass it as { params: { id } }.',
  )
  expect(() => href('/notes/[id]', { params: { id: '..' } })).toThrow('which a URL cannot carry')
})

test('no param leads to another host, and each arrives as it was given', async () => {
  const app = await memoryApp({ 'routes/[...rest].ts': { GET: ({ params }: { params: object }) => params } })
  const text = fc.string({ unit: fc.constantFrom('/', '\\', 'a', '@', ':', '\t', '%', '?', '#', 'é'), minLength: 1 })
  await fc.assert(
    fc.asyncProperty(text, async (rest) => {
      const url = new URL(href('/[...rest]', { params: { rest } }), 'http://localhost')
      expect(url.host).toBe('localhost')
      expect(await (await app.request(url)).json()).toEqual({ rest })
    }),
    { seed: 1, examples: [['/example.test'], ['//example.test']] },
  )
})

test('paths and params are checked at compile time', async () => {
  const app = typedApp({
    'routes/index.page.tsx': 'export default () => null',
    'routes/[[lang]]/about.ts': 'export const GET = () => 1',
    'routes/sign-out.post.ts': 'export default () => 1',
    'routes/[org]/notes/[id].ts': `import { href } from 'espalier/page'
      import { route } from './$[id]'
      export const GET = route(({ params }) => ({ self: href('/[org]/notes/[id]', { params }) }))`,
    'links.ts': `import { href } from 'espalier/page'
      is<string>()(href('/'))
      href('/sign-out')
      href('/[[lang]]/about')
      href('/[[lang]]/about', { params: { lang: 'en' }, query: new URLSearchParams() })
      href('/[org]/notes/[id]', { params: { org: 'a', id: 1 }, query: { q: ['x', 2], at: new Date(), no: undefined } })
      for (const path of ['/', '/about'] as const) href(path)
      // @ts-expect-error no such path
      href('/nope')
      // @ts-expect-error no such path
      href('/nope', {})
      // @ts-expect-error a filled path
      href('/a/notes/1')
      // @ts-expect-error no params
      href('/[org]/notes/[id]', {})
      // @ts-expect-error one is missing
      href('/[org]/notes/[id]', { params: { org: 'a' } })
      // @ts-expect-error one too many
      href('/[org]/notes/[id]', { params: { org: 'a', id: 1, more: 1 } })
      // @ts-expect-error it may be undefined
      href('/[org]/notes/[id]', { params: { org: 'a', id: undefined } })
      // @ts-expect-error the path has none
      href('/', { params: { id: 1 } })
      href('/', { query: { filter: { tags: ['a'] }, sort: [{ by: 'name' }] } })
      // @ts-expect-error a URL holds no file
      href('/', { query: { file: new Blob([]) } })
      // @ts-expect-error no such option
      href('/', { search: {} })
      href('/[lang]/about')`,
  })
  expect((await typeErrors(app)).match(/error TS.*/g)).toEqual([
    expect.stringContaining('This path has params. Add { params: { lang } }'),
  ])
})
