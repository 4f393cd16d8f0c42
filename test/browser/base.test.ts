import type { Browser, Locator } from 'playwright-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { appBelow } from '../support/base.ts'
import { launchBrowser, openPage } from '../support/browser.ts'
import { Fixture, type Server } from '../support/fixture.ts'

const BASE = '/apps/caf%C3%A9'
const app = new Fixture(appBelow(decodeURI(BASE)))
let browser: Browser

beforeAll(async () => void (browser = await launchBrowser()))
afterAll(() => Promise.all([browser?.close(), app.dispose()]))

const textOf = (locator: Locator) => expect.poll(() => locator.innerText(), { timeout: 20_000 })

/** Opens a page, and checks that it works and asks for nothing outside the base. */
async function open({ url }: Server) {
  const { page, errors } = await openPage(browser)
  const asked: string[] = []
  page.on('response', (response) => asked.push(`${response.status()} ${response.url().slice(url.length)}`))
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
  await page.goto(`${url}${BASE}/items/1`)
  await textOf(page.locator('output')).toBe(`${BASE}/items/3`)
  expect(await page.getByRole('link').getAttribute('href')).toBe(`${BASE}/items/2`)
  expect(await page.locator('h1').getAttribute('title')).toBe(`${BASE}/`)
  for (const file of ['/back.svg?v=1', '/a%20logo.svg', '_dot', '_edge'])
    await expect.poll(() => asked.join('\n')).toContain(file)
  expect([asked.filter((line) => !line.startsWith(`200 ${BASE}/`)), errors]).toEqual([[], []])
  return page
}

test('a built page works below a base', async () => {
  await open(await (await app.build()).start())
})

test('in dev, so do hot updates, the error page and the inspector', async () => {
  const server = await app.dev()
  const page = await open(server)
  const edit = (file: string, from: string, to: string) => app.write({ [file]: app.read(file).replace(from, to) })
  await page.evaluate('window.kept = true')
  edit('routes/items/[id].page.tsx', '>Item<', '>Edited<')
  await textOf(page.locator('h1')).toBe('Edited')
  expect(await page.evaluate('window.kept')).toBe(true)

  // A new route reloads an open page, which would race with the next address.
  await page.goto('about:blank')
  app.write({ 'routes/broken.ts': `export const GET = () => { throw new Error('Broken') }` })
  await expect.poll(async () => (await server.send(`GET ${BASE}/broken`)).status, { timeout: 20_000 }).toBe(500)
  const connected = page.waitForEvent('console', (message) => message.text() === '[vite] connected.')
  await page.goto(`${server.url}${BASE}/broken`)
  await connected
  edit('routes/broken.ts', `throw new Error('Broken')`, `return 'Mended'`)
  await textOf(page.locator('body')).toBe('Mended')

  await page.goto(`${server.url}${BASE}/_espalier/inspect#view=routes`)
  await textOf(page.locator('#live')).toBe('Live')
  await page.getByLabel('URL').fill('/items/7')
  await textOf(page.locator('#explanation')).toContain('routes/items/[id].ts')
  await page.getByRole('button', { name: 'Send' }).click()
  await textOf(page.locator('#response')).toContain(`200 OK`)
  await textOf(page.locator('#response')).toContain(`from ${BASE}/items/7`)
})
