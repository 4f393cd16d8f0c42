import fs from 'node:fs'
import { afterAll, expect, test } from 'vitest'
import { Fixture, fixture } from '../support/fixture.ts'
import { PAGES } from '../support/pages.ts'

const SCRIPT = `import './secret.js' // ${'too large to inline '.repeat(300)}`

const app = new Fixture({
  'vite.config.ts': PAGES['vite.config.ts'],
  '.env': 'NODE_ENV=development',
  'public/a logo.svg': '<svg/>',
  'lib/chart.svg': PAGES['routes/notes/_dot.svg'],
  'lib/prompt.txt': 'SECRET',
  'lib/a script.js': SCRIPT,
  'lib/key.pem': 'SECRET '.repeat(1000),
  'lib/secret.js': "export default '/_espalier/SECRET'",
  'node_modules/widget/package.json': '{ "name": "widget" }',
  'node_modules/widget/widget.js': `${SCRIPT}.`,
  'routes/scripts.ts': `import own from '../lib/a script.js?url'
    import installed from 'widget/widget.js?url'
    import key from '../lib/key.pem?url'
    import secret from '../lib/secret.js'
    export const GET = () => secret && [key, own, installed]`,
  'routes/chart.ts': `import chart from '../lib/chart.svg'
    import prompt from '../lib/prompt.txt?raw'
    export const GET = () => prompt && chart`,
  'routes/%5Fé.page.tsx': `import { lazy } from 'react'
    import logo from '/a logo.svg'
    const Late = lazy(() => import('./_parts/late.tsx'))
    export default function Page() { return <><img src={logo} /><Late /></> }`,
  'routes/_parts/late.tsx': "import './late.css'\nexport default function Late() { return <i /> }",
  'routes/_parts/late.css': 'i { z-index: 77 }',
})
afterAll(() => app.dispose())

test.each(['dev', 'build'] as const)('in %s, what pages and handlers refer to can be fetched', async (mode) => {
  const send = await app.serve(mode)
  expect((await send(`GET ${(await send('GET /chart')).text}`)).text).toMatch(/^<svg/)
  expect((await send('GET /_espalier/lib/prompt.txt')).status).toBe(404)

  const [key, ...urls] = (await send('GET /scripts')).body as string[]
  const scripts = await Promise.all(urls.map((url) => send(`GET ${url}`)))
  expect(scripts.map(({ text }) => text)).toEqual([SCRIPT, `${SCRIPT}.`])
  expect(scripts[0].headers.get('content-type')).toMatch(/javascript/)
  expect((await send(`GET ${key}`)).status).toBe(404)
  expect((await send('GET /_espalier/lib/secret.js')).status).toBe(404)

  const { text } = await send('GET /_%C3%A9')
  expect(text).toContain('<img src="/a%20logo.svg"/>')
  const sheet = /rel="stylesheet" href="(.*?)"/.exec(text)?.[1]
  expect(sheet ? (await send(`GET ${sheet}`)).text : text).toMatch(/z-index: ?77/)
  const script = mode === 'dev' ? '/_espalier/routes/%5F%C3%A9.page.tsx' : /type="module" src="(.*?)"/.exec(text)![1]
  expect((await send(`GET ${script}`)).headers.get('content-type')).toMatch(/javascript/)
})

test("a build is for production whatever NODE_ENV says, and holds no path of this machine's", async () => {
  await app.build({ NODE_ENV: 'test' })
  const files = fs.readdirSync(app.path('dist'), { recursive: true, encoding: 'utf8' })
  const holdsPath = (file: string) => /\.(?:js|map)$/.test(file) && app.read(`dist/${file}`).includes(app.dir)
  expect(files.filter(holdsPath)).toEqual([])
  expect((await (await app.start()).send('GET /_%C3%A9')).status).toBe(200)
})

test.each([
  ["new URL('../config/default.yaml', import.meta.url)", 'routes/index.page.tsx'],
  ["new Worker(new URL('../lib/worker.ts', import.meta.url))", 'lib/worker.ts'],
])('server files cannot reach the browser through %s', async (code, importer) => {
  const leaking = fixture({
    'vite.config.ts': PAGES['vite.config.ts'],
    'config/default.yaml': 'name: SECRET',
    'lib/worker.ts': "import text from '../config/default.yaml?raw'\npostMessage(text)",
    'routes/index.page.tsx': `export default function Page() { return <p onClick={() => alert(${code})} /> }`,
  })
  const { status, output } = await leaking.run('vite', ['build'])
  expect(status).toBe(1)
  expect(output.replace(/\s+/g, ' ')).toContain(`${importer} imports config/default.yaml`)
})
