import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { Fixture, fixture, MODES } from '../support/fixture.ts'
import { PAGES } from '../support/pages.ts'

const BROWSER = 'text/html,application/xhtml+xml,*/*;q=0.8'
const stateOf = (html: string) => JSON.parse(/id="espalier-page">(.*?)<\/script>/s.exec(html)![1])

describe.each(MODES)('%s', (mode) => {
  const app = new Fixture(PAGES)
  let send: Awaited<ReturnType<Fixture['serve']>>
  beforeAll(async () => void (send = await app.serve(mode)))
  afterAll(() => app.dispose())
  const get = (path: string, accept = BROWSER) => send(`GET ${path}`, { headers: { accept } })
  const post = (path: string, body: string, accept = BROWSER) =>
    send(`POST ${path}`, { body, headers: { accept, 'content-type': 'application/x-www-form-urlencoded' } })

  test('a page renders inside its layouts, with its title in the head and its data intact', async () => {
    const { text, headers } = await get('/notes/1')
    expect([headers.get('content-type'), headers.get('vary')]).toEqual(['text/html; charset=utf-8', 'Accept'])
    expect(text).toMatch(
      /^<!DOCTYPE html><html lang="en"><head>.*<title>Note 1<\/title>.*<\/head><body><section>.*<time>1970<\/time>/s,
    )
    expect(stateOf(text).props).toEqual({
      params: { id: 1 },
      data: { text: '</script><!-- $& \u2028', at: '1970-01-01T00:00:00.000Z' },
    })
    expect(text).not.toContain('SERVER-ONLY')
  })

  test.each([
    ['/notes/1', '*/*', 200, /^<!DOCTYPE/],
    ['/notes/1', 'application/json, text/plain, */*', 200, /^{"text"/],
    ['/notes/1', 'application/json;q=0.5, text/html', 200, /^<!DOCTYPE/],
    ['/notes/410', BROWSER, 410, /<h1/],
    ['/notes/302', BROWSER, 302, /^(?!<!DOCTYPE)/],
    ['/about', BROWSER, 200, /^(?!.*waiting).*About us/s],
    ['/about', 'application/json', 200, /^null$/],
    ['/notes/403', BROWSER, 403, /Failed: .*FORBIDDEN/],
    ['/notes/403', '*/*', 403, /^{"status":403/],
    ['/broken', BROWSER, 500, /Failed: .*INTERNAL_SERVER_ERROR/],
    ['/nope', BROWSER, 404, /Missing/],
    ['/nope', 'application/json', 404, /^{"status":404,"code":"NOT_FOUND"/],
  ])('%s with accept %s is a %d', async (path, accept, status, text) => {
    const result = await get(path, accept)
    expect(result).toMatchObject({ status, text: expect.stringMatching(text) })
    expect(result.headers.get('vary')).toBe('Accept')
  })

  test('a page takes GET, and the methods of its data file', async () => {
    expect((await send('PUT /about')).headers.get('allow')).toBe('GET, HEAD, OPTIONS')
    expect((await send('PUT /notes/1')).headers.get('allow')).toBe('GET, HEAD, POST, OPTIONS')
  })

  test("a form that fails validation shows the page again, through GET's own guards", async () => {
    const again = await post('/notes/1', 'text=x&tag=a&tag=b&newPassword=hunter2')
    expect([again.status, again.headers.get('cache-control')]).toEqual([400, 'no-store'])
    const { data, form } = stateOf(again.text).props
    expect(Object.keys(data)).toEqual(['text', 'at'])
    expect(form).toEqual({
      errors: [{ in: 'body', field: 'text', message: expect.any(String) }],
      values: { text: 'x', tag: ['a', 'b'] },
    })

    expect(await post('/notes/403', 'text=x')).toMatchObject({ status: 403, text: expect.stringContaining('Failed') })
    expect(await post('/notes/1', 'text=x', 'application/json')).toMatchObject({
      status: 400,
      body: { code: 'VALIDATION_ERROR' },
    })
    expect(await send('POST /notes/1', { json: {} })).toMatchObject({ status: 400, body: { code: 'VALIDATION_ERROR' } })
    expect((await post('/notes/1', 'text=long')).status).toBe(303)
  })

  if (mode === 'build') {
    test('a page loads only its own assets, which are immutable', async () => {
      const assetsOf = async (path: string) =>
        Promise.all(
          [...(await get(path)).text.matchAll(/href="(\/_espalier[^"]+)"/g)].map(([, url]) => send(`GET ${url}`)),
        )
      const [note, about] = [await assetsOf('/notes/1'), await assetsOf('/about')]
      for (const { headers } of [...note, ...about]) expect(headers.get('cache-control')).toContain('immutable')
      expect(note.map(({ text }) => text).join()).toMatch(/^(?!.*SERVER-ONLY).*#010203/s)
      expect(about.map(({ text }) => text).join()).not.toContain('#010203')
    })
  }
})

test('a plain document is around pages whose layouts render no html', async () => {
  const send = await fixture({
    'routes/index.page.tsx': 'export default () => <p>bare</p>',
    'routes/a/_layout.tsx': 'export default ({ children }) => <main>{children}</main>',
    'routes/a/index.page.tsx': 'export default () => <p>framed</p>',
  }).serve('in-process')
  expect((await send('GET /')).text).toMatch(/^<!DOCTYPE html><html><head><meta charSet="utf-8".*<body><p>bare<\/p>/)
  expect((await send('GET /a')).text).toMatch(/^<!DOCTYPE html>.*<body><main><p>framed<\/p>/)
})

test("a handler's 4xx with field errors shows the page again, and a folder guard's never does", async () => {
  const send = await fixture({
    'routes/index.page.tsx': 'export default ({ form }) => <p>{form.errors[0].message + form.values.name}</p>',
    'routes/_middleware.ts': `import { AppError } from 'espalier'
      export default ({ query }) => {
        if (query.guard) throw AppError.forbidden().withFieldErrors([{ field: 'name', message: 'No' }])
      }`,
    'routes/index.ts': `import { AppError } from 'espalier'
      export const POST = ({ query }) => {
        throw new AppError(Number(query.status), 'OWN', 'Own').withFieldErrors(query.none ? [] : [{ field: 'name', message: 'Taken: ' }])
      }`,
  }).serve('in-process')
  const headers = { accept: BROWSER, 'content-type': 'application/x-www-form-urlencoded' }
  const post = (query: string) => send(`POST /?${query}`, { body: 'name=pear', headers })

  expect(await post('status=409')).toMatchObject({ status: 409, text: expect.stringContaining('<p>Taken: pear</p>') })
  expect((await post('status=409&none=1')).body).toMatchObject({ status: 409, code: 'OWN' })
  expect((await post('status=503')).body).toMatchObject({ status: 503, code: 'OWN' })
  expect((await post('guard=1')).body).toMatchObject({ status: 403, code: 'FORBIDDEN' })
})

test('browser code that imports server code is an error that shows the chain', async () => {
  const app = fixture({
    ...PAGES,
    'routes/leak.page.tsx': "import { Part } from '../ui/part.tsx'\nexport default Part",
    'ui/part.tsx': "import { GET } from '../routes/notes/[id].ts'\nexport const Part = () => <p>{typeof GET}</p>",
  })
  app.remove('routes/_error.page.tsx')
  const chain = /routes\/leak\.page\.tsx\s+imports ui\/part\.tsx\s+imports routes\/notes\/\[id\]\.ts/
  expect(await app.run('vite', ['build'])).toMatchObject({ status: 1, output: expect.stringMatching(chain) })
  const server = await app.dev()
  expect(await server.send('GET /leak')).toMatchObject({ status: 500, body: { message: expect.stringMatching(chain) } })
  expect((await server.send('GET /_espalier/routes/notes/[id].ts')).status).toBe(404)
})
