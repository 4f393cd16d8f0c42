import type { Browser, Locator } from 'playwright-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { launchBrowser, openPage } from '../support/browser.ts'
import { Fixture, fixture, type Server } from '../support/fixture.ts'

const OK = 'export const GET = () => 1'
const PASS = 'export default () => {}'
const MARKUP = '<img src=x onerror=alert(1)>'

const app = new Fixture({
  '.env': 'KEY=hunter2',
  'middleware/log.ts': PASS,
  'services/db.ts':
    "import { defineService } from 'espalier'\nexport default defineService({ start: () => process.env.KEY })",
  'services/mail.ts': `import { defineService } from 'espalier'\nimport db from './db.ts'
    export default defineService({ needs: { db }, start() { throw new Error(process.env.KEY) } })`,
  'routes/broken.ts': 'throw new Error(process.env.KEY)',
  'routes/%3Cb%3E&lt;.ts': `export const GET = () => new Response('${MARKUP}', { headers: { 'content-type': 'text/html' } })`,
  'routes/notes/_middleware.ts': PASS,
  'routes/notes/_error.ts': PASS,
  'routes/notes/[...rest].ts': OK,
  'routes/alone.page.tsx': 'export default () => null',
  'routes/fed.page.tsx': 'export default () => null',
  'routes/fed.ts': OK,
  'routes/notes/[id].ts': `import { z } from 'zod'\nimport { route } from './$[id]'\n${OK}
    export const PUT = route({
      summary: '${MARKUP}',
      headers: z.object({ key: z.literal(process.env.KEY).optional() }),
      body: z.object({ text: z.string().max(9), token: z.string().default(process.env.KEY) }),
    }, ({ body, req }) => ({ saved: body.text, by: req.headers.get('x-user') }))`,
})
let browser: Browser
let server: Server

beforeAll(async () => void ([browser, server] = await Promise.all([launchBrowser(), app.dev()])))
afterAll(() => Promise.all([browser?.close(), app.dispose()]))

const textOf = (locator: Locator) => expect.poll(() => locator.innerText(), { timeout: 20_000 })

async function open(at = server, hash = '#view=routes') {
  const { page, errors } = await openPage(browser)
  const urls: string[] = []
  page.on('request', (request) => urls.push(request.url()))
  await page.goto(`${at.url}/_espalier/inspect${hash}`)
  await textOf(page.locator('#live')).toBe('Live')
  const row = (name: string) => page.getByRole('treeitem').filter({ hasText: name })
  return { page, errors, urls, row }
}

test('it opens on the latest requests, live, and keeps the one that is chosen', async () => {
  const { page, errors } = await open(server, '')
  const [rows, journey] = [page.locator('#log button'), page.locator('#journey')]
  await server.send('PUT /notes/7', { json: {} })
  await textOf(rows.first()).toMatch(/PUT\s+\/notes\/7\s+400\s+[\d.]+ m?s/)
  await textOf(journey).toMatch(/log.ts[^]*_middleware.ts[^]*\[id\].ts\s+refused\s+400 VALIDATION_ERROR[^]*_error.ts/)

  await rows.first().click()
  await server.send('GET /<b>x')
  await textOf(rows.first()).toMatch(/GET\s+\/<b>x\s+404/)
  await textOf(journey).toContain('PUT /notes/7')
  await page.keyboard.press('ArrowUp')
  await textOf(journey).toMatch(/GET \/<b>x[^]*no route/)
  await page.keyboard.press('ArrowDown')
  await journey.getByRole('button', { name: 'routes/notes/[id].ts' }).click()
  await textOf(page.locator('#route:visible')).toContain('/notes/[id]')
  expect(errors).toEqual([])
})

test('it shows a route and the services, with nothing from outside', async () => {
  const { page, errors, urls, row } = await open()
  await textOf(row('[id].ts')).toMatch(/GET\s+PUT/)
  await textOf(row('broken.ts')).toContain('failed')
  for (const name of ['alone.page.tsx', 'fed.page.tsx']) await textOf(row(name).locator('.badges')).toBe('page')
  await row('[id].ts').click()
  await textOf(page.locator('#route')).toMatch(
    /middleware\/log.ts\s+routes\/notes\/_middleware.ts[^]*notes\/_error.ts[^]*text: string {2}\/\/ length ≤ 9/,
  )
  await textOf(page.locator('#route')).toContain(MARKUP)

  await page.getByRole('button', { name: /Services/ }).click()
  await textOf(page.locator('#services table')).toMatch(/db\s+running[^]*mail\s+failed[^]*db\s+services\/mail.ts/)
  expect(await page.locator('#services svg path').count()).toBe(1)
  expect(urls.filter((url) => !url.startsWith(server.url))).toEqual([])
  expect(errors).toEqual([])
})

test('a page shows its layouts and their data files', async () => {
  const files = { 'routes/_layout.ts': OK, 'routes/_layout.tsx': PASS, 'routes/about.page.tsx': PASS }
  const { page, row } = await open(await fixture(files).dev())
  await textOf(row('layout data')).toMatch(/^_layout\.ts\s/)
  await row('about.page.tsx').click()
  await textOf(page.locator('#route')).toContain('routes/_layout.tsx + _layout.ts')
})

test('the URL box explains a request and sends it, and responses stay text', async () => {
  const { page, row } = await open()
  await page.getByLabel('Method').selectOption('PUT')
  await page.getByLabel('URL').fill('/notes/7')
  await textOf(page.locator('#explanation')).toMatch(/route\s+routes\/notes\/\[id\].ts\s+id = "7"/)
  await textOf(page.locator('#routes .pane')).toMatch(/Middleware[^]*Try it[^]*Rejected[^]*\[...rest\].ts[^]*wildcard/i)
  await page.getByRole('button', { name: 'Try it' }).last().click()
  expect(JSON.parse(await page.getByLabel('Body').inputValue())).toEqual({ text: '' })
  await page.getByLabel('Body').fill('{"text":"hi"}')
  await page.getByLabel('Headers').fill('x-user: me')
  await page.getByLabel('URL').press('Enter')
  await textOf(page.locator('#response')).toMatch(/200 OK\s+from \/notes\/7[^]*"saved": "hi",\s+"by": "me"/)

  await row('%3Cb%3E&lt;.ts').click()
  await textOf(page.locator('#explanation')).toContain('%3Cb%3E&lt;.ts')
  await page.getByRole('button', { name: 'Send' }).click()
  await textOf(page.locator('#response')).toContain(MARKUP)
  expect(await page.locator('img, b').count()).toBe(0)
})

test('the keyboard reaches a route, and a reload keeps it', async () => {
  const { page, row } = await open()
  await page.keyboard.press('/')
  await page.keyboard.type('notes/[')
  expect(await page.getByRole('treeitem').count()).toBe(3)
  for (const key of ['ArrowDown', 'End', 'Enter']) await page.keyboard.press(key)
  await textOf(page.locator('#route')).toContain('/notes/[id]')
  await page.reload()
  await textOf(page.locator('#route')).toContain('/notes/[id]')

  await row('[id].ts').focus()
  for (const key of ['ArrowLeft', 'ArrowLeft']) await page.keyboard.press(key)
  expect([await row('notes').getAttribute('aria-expanded'), await row('[id].ts').count()]).toEqual(['false', 0])
})

test('it follows edits, through a refused tree and back', async () => {
  const { page, errors, row } = await open()
  app.write({ 'routes/fresh.ts': OK })
  await textOf(row('fresh.ts')).toContain('GET')
  app.write({ 'routes/fresh.ts': 'export const DELETE = () => 1' })
  await textOf(row('fresh.ts')).toContain('DELETE')
  app.write({ 'routes/_middlware.ts': PASS })
  await textOf(page.locator('#problems')).toMatch(/routes\/_middlware.ts[^]*Fix:/)
  app.remove('routes/_middlware.ts')
  await textOf(page.locator('#problems')).toBe('')
  expect(errors).toEqual([])
})

test('no answer holds a secret, and the host check applies', async () => {
  for (const question of [
    'overview',
    'route?file=routes/broken.ts',
    'route?file=routes/notes/[id].ts',
    'route?file=.env',
  ]) {
    const { status, text } = await server.send(`GET /_espalier/inspect/api/${question}`)
    expect([status, text.includes('hunter2')]).toEqual([200, false])
  }
  expect((await server.send('GET /_espalier/inspect/main.d.ts')).status).toBe(404)
  expect((await server.send('GET /_espalier/inspect', { headers: { host: 'other.test' } })).status).toBe(403)
})

test('with 1,000 routes it loads only the modules in view', async () => {
  const files = Array.from({ length: 1000 }, (_, n) => [`routes/r${n}.ts`, `console.log('LOADED')\n${OK}`])
  const large = await fixture(Object.fromEntries(files)).dev()
  const { page } = await open(large)
  const rows = page.locator('[role=treeitem]')
  expect(await rows.count()).toBe(1000)
  await rows.first().press('End')
  await textOf(rows.last()).toMatch(/r999.ts\s+GET/)
  expect(large.output.match(/LOADED/g)!.length).toBeLessThan(200)
})

test('a built app has no inspector', async () => {
  const built = await (await fixture({ 'routes/index.ts': OK }).build()).start()
  expect((await built.send('GET /_espalier/inspect')).status).toBe(404)
})
