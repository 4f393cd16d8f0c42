import type { Browser } from 'playwright-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { launchBrowser, openPage, watchConsole } from '../support/browser.ts'
import { fixture } from '../support/fixture.ts'
import { PAGES } from '../support/pages.ts'
import { PATIENT } from '../support/sources.ts'

let browser: Browser
beforeAll(async () => void (browser = await launchBrowser()))
afterAll(() => browser.close())

const NOTE = 'routes/notes/[id].page.tsx'
const colorOf = (page) => page.locator('h1').evaluate((h1) => getComputedStyle(h1).color)

test.each(['dev', 'build'])('in %s, a page is styled without JavaScript, and hydrates with no error', async (mode) => {
  const app = fixture(PAGES, "it's (a) [b]/app")
  const server = await (mode === 'dev' ? app.dev() : (await app.build()).start())

  const plain = await openPage(browser, { javaScriptEnabled: false })
  await plain.page.goto(`${server.url}/notes/1`)
  expect(await colorOf(plain.page)).toBe('rgb(1, 2, 3)')

  const { page, errors } = await openPage(browser)
  watchConsole(page, errors)
  const loaded: string[] = []
  page.on('response', (response) => response.ok() && loaded.push(response.url()))
  await page.goto(`${server.url}/notes/1`)
  await page.getByText('before 0').click()
  expect([await page.textContent('button'), await page.title(), await colorOf(page)]).toEqual([
    'before 1',
    'Note 1',
    'rgb(1, 2, 3)',
  ])
  expect(loaded.filter((url) => /_(?:dot|back)[\w-]*\.svg$/.test(url))).toHaveLength(2)

  await page.goto(`${server.url}/about`, { waitUntil: 'networkidle' })
  expect([await page.textContent('h1'), await colorOf(page)]).toEqual(['About us', 'rgb(9, 9, 9)'])
  expect(errors).toEqual([])
})

test('in dev, edits to a page keep its state, and edits to the server reload it', async () => {
  const app = fixture(PAGES)
  app.remove('routes/_error.page.tsx')
  const server = await app.dev()
  const { page } = await openPage(browser)
  const edit = (file: string, from: string, to: string) => app.write({ [file]: app.read(file).replace(from, to) })
  const shows = (selector: string, text: string) =>
    expect.poll(() => page.textContent(selector), PATIENT).toContain(text)
  await page.goto(`${server.url}/notes/1`)
  await page.getByText('before 0').click()

  edit(NOTE, 'before {count}', 'after {count}')
  await shows('button', 'after 1')
  edit('routes/notes/_note.module.css', '1, 2, 3', '4, 5, 6')
  await expect.poll(() => colorOf(page), PATIENT).toBe('rgb(4, 5, 6)')
  await shows('button', 'after 1')

  edit('routes/notes/[id].ts', 'text: locals.text', "text: 'new data'")
  await shows('h1', 'new data')
  await shows('button', 'after 0')
  edit('routes/notes/[id].ts', "'new data'", "'new data' +")
  await shows('h1', 'routes/notes/[id].ts failed to load')
  await page.waitForLoadState('networkidle')
  edit('routes/notes/[id].ts', "'new data' +", "'mended'")
  await shows('h1', 'mended')

  await shows('button', 'after 0')
  app.remove('routes/notes/_layout.tsx')
  await expect.poll(() => page.locator('body > button').allTextContents(), PATIENT).toEqual(['after 0'])
})
