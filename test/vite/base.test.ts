import { once } from 'node:events'
import { createLogger, resolveConfig } from 'vite'
import { afterAll, describe, expect, test } from 'vitest'
import WebSocket from 'ws'
import { espalier } from '../../server/vite/index.ts'
import { appBelow, LINKS_PACKAGE } from '../support/base.ts'
import { ask } from '../support/client.ts'
import { Fixture, fixture, type Server } from '../support/fixture.ts'

const HTML = { headers: { accept: 'text/html' } }
const configOf = (base: string) =>
  `import { espalier } from 'espalier/vite'\nexport default { plugins: [espalier({ base: '${base}' })] }`

describe('an app below a base', () => {
  const app = new Fixture(appBelow('/apps/shop/'))
  afterAll(() => app.dispose())

  async function check({ send, port }: Server) {
    expect((await send('GET /apps/shop')).body).toEqual({ home: '/apps/shop/', logo: '/apps/shop/a%20logo.svg' })
    expect((await send('GET /apps/shop/a%20logo.svg')).status).toBe(200)
    for (const path of [
      '/',
      '/back.svg',
      '/_espalier/@vite/client',
      '/_espalier/inspect',
      '/apps/shop/_espalier/routes/index.ts',
    ])
      expect((await send(`GET ${path}`, HTML)).status, path).toBe(404)

    const { text } = await send('GET /apps/shop/items/1', HTML)
    expect(text).toContain('<h1 title="/apps/shop/">')
    const urls = [...text.matchAll(/(?:src|href)="(\/[^"]*)"/g)].map(([, url]) => url)
    expect(urls.length).toBeGreaterThan(4)
    for (const url of urls) expect((await send(`GET ${url}`)).status, url).toBe(200)
    const sheet = urls.find((url) => url.endsWith('.css'))
    const css = sheet ? (await send(`GET ${sheet}`)).text : text
    expect(css).toMatch(/url\("?\/apps\/shop\/back\.svg\?v=1/)
    expect(css).toMatch(/url\("?\/later\.svg/)

    const socket = new WebSocket(`ws://127.0.0.1:${port}/apps/shop/echo`)
    await once(socket, 'open')
    socket.send('hello')
    expect(String((await once(socket, 'message'))[0])).toBe('hello')
    socket.close()
    expect(String(await once(new WebSocket(`ws://127.0.0.1:${port}/echo`), 'error'))).toContain('404')
  }

  test('in dev', async () => {
    const server = await app.dev()
    await check(server)
    await expect.poll(() => server.output).toContain(`App:     ${server.url}/apps/shop/\n`)
    expect(server.output).toContain(`${server.url}/apps/shop/_espalier/inspect`)

    app.write({ 'public/later.svg': '<svg/>' })
    const page = async () => (await server.send('GET /apps/shop/items/1', HTML)).text
    await expect.poll(page, { timeout: 20_000 }).toContain('url(/apps/shop/later.svg)')
    await server.kill()
    app.remove('public/later.svg')
  })

  test('built, and under vite preview', async () => {
    await app.build()
    await check(await app.start())
    const preview = await app.preview({ NO_COLOR: '1' })
    await check(preview)
    expect(preview.output).toContain(`${preview.url}/apps/shop/\n`)
  })

  test('in the commands', async () => {
    expect(JSON.parse(await app.ok('espalier', ['openapi']))).toMatchObject({
      servers: [{ url: '/apps/shop' }],
      paths: { '/items/{id}': {} },
    })
  })
})

test('scripts and tests have the base', async () => {
  const script = `import { createApp } from 'espalier/app'
    import { createClient } from 'espalier/client'\nimport { linkTo } from 'links'
    const app = await createApp()
    export const seen = [linkTo('/a'), (await createClient({ fetch: app.fetch }).get('/a')).data]
    await app.stop()
    console.log(JSON.stringify(seen))`
  const app = fixture({
    ...LINKS_PACKAGE,
    'vite.config.ts': configOf('/shop'),
    'routes/a.ts': `import logo from '/logo.svg'\nexport const GET = () => logo`,
    'public/logo.svg': '<svg/>',
    'script.ts': script,
    'a.test.ts': `import { expect, test } from 'vitest'\nimport { seen } from './script.ts'
      test('base', () => expect(seen).toEqual(['/shop/a', '/shop/logo.svg']))`,
  })
  expect(await app.ok('espalier', ['run', 'script.ts'])).toContain('["/shop/a","/shop/logo.svg"]')
  await app.ok('vitest', ['run'])
})

test('apps in one process each have their own base', async () => {
  const route = `import { href } from 'espalier/page'\nexport const GET = () => href('/a')`
  const apps = []
  for (const base of ['/one', '/café', '/'])
    apps.push(await fixture({ 'vite.config.ts': configOf(base), 'routes/a.ts': route }).inProcess())
  for (const [index, path] of ['/one/a', '/caf%C3%A9/a', '/a'].entries())
    expect((await ask(apps[index], `GET ${path}`)).text).toBe(path)
  expect((await ask(apps[1], 'GET /caf%c3%a9/a')).status).toBe(200)
})

test.for([
  'shop',
  './',
  'https://a.test/shop',
  '//a.test',
  '/a//b',
  '/a/..',
  '/a?b',
  '/[org]',
  '/a"b',
  '/a%2Fb',
  1,
  null,
])('the base %j is refused', (base) =>
  expect(() => espalier({ base: base as string })).toThrow(/"base" is .* such as '\/shop'/),
)

test('an unknown option is refused, with the list of options', () => {
  expect(() => espalier({ basePath: '/shop' } as object)).toThrow(
    /no option "basePath"\. Its options are: base, .*routes/,
  )
})

test("Vite's own base gets one warning, with what to use instead", async () => {
  const warnings: string[] = []
  const customLogger = { ...createLogger(), warnOnce: (text: string) => void warnings.push(text) }
  const root = fixture({ 'routes/.keep': '' }).dir
  await resolveConfig({ root, configFile: false, customLogger, base: '/shop/', plugins: [espalier()] }, 'serve')
  expect(warnings).toEqual([expect.stringContaining('espalier({ base')])
})
