import type { Browser, BrowserContextOptions, Page } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { launchBrowser, openPage } from '../support/browser.ts'
import type { Server } from '../support/fixture.ts'
import { starterFixture } from '../support/starter.ts'

const PASSWORD = 'pleached lime walk'

let browser: Browser
beforeAll(async () => {
  browser = await launchBrowser()
})
afterAll(() => browser?.close())

/** Clicks what leads to another page, and waits until that page's scripts have run. */
async function follow(page: Page, role: 'link' | 'button', name: string) {
  await Promise.all([page.waitForEvent('load'), page.getByRole(role, { name, exact: true }).click()])
}

async function submit(page: Page, fields: Record<string, string>, button: string) {
  for (const [label, value] of Object.entries(fields)) await page.getByLabel(label, { exact: true }).fill(value)
  await follow(page, 'button', button)
}

const titles = (page: Page) => page.getByRole('heading', { level: 2 }).allTextContents()

describe.each(['dev', 'build'])('%s', (mode) => {
  const app = starterFixture()
  let server: Server
  beforeAll(async () => {
    server = await (mode === 'dev' ? app.dev() : (await app.build()).start())
  })
  afterAll(() => app.dispose())

  async function register(email: string, options?: BrowserContextOptions) {
    const { page, errors } = await openPage(browser, options)
    page.on('console', (message) => {
      if (['error', 'warning'].includes(message.type())) errors.push(message.text())
    })
    await page.goto(server.url)
    await follow(page, 'link', 'Create an account')
    await submit(page, { Email: email, Password: PASSWORD }, 'Create account')
    return { page, errors }
  }

  test.each([
    ['with JavaScript', {}],
    ['on a phone without JavaScript', { javaScriptEnabled: false, viewport: { width: 320, height: 640 } }],
  ])('a user registers, signs in, and writes, edits and deletes a note, %s', async (name, options) => {
    const email = `${name.replaceAll(' ', '.')}@example.com`
    const { page, errors } = await register(email, options)
    await follow(page, 'button', 'Sign out')
    await page.goto(`${server.url}/notes`)
    await submit(page, { Email: email, Password: PASSWORD }, 'Sign in')

    const text = '\nPrune in July.\n</script> 🍐'
    await follow(page, 'link', 'New note')
    await submit(page, { Title: 'Pears', Text: text, Folder: 'garden/pears' }, 'Save')
    await follow(page, 'link', 'garden/pears')
    await follow(page, 'link', 'Pears')
    expect(await page.getByLabel('Text').inputValue()).toBe(text)

    const long = 'Plums'.repeat(40)
    await submit(page, { Title: long }, 'Save')
    expect(await titles(page)).toEqual([long])
    expect(await page.evaluate('document.documentElement.scrollWidth <= innerWidth')).toBe(true)

    await follow(page, 'link', long)
    await page.getByText('Delete this note').click()
    await follow(page, 'button', 'Delete for good')
    expect(await page.getByText('Nothing here yet').isVisible()).toBe(true)
    expect(errors).toEqual([])
  })

  test('"Show more" adds to the list through the typed client, and leads to sign-in once the session is gone', async () => {
    const { page, errors } = await register('many@example.com')
    for (const title of ['a', 'b', 'c']) await page.request.post(`${server.url}/notes/new`, { form: { title } })
    const url = `${server.url}/notes?sort=title&limit=1`
    const open = async () => {
      await page.goto(url)
      // React marks the elements that it has hydrated.
      await page.waitForFunction("Object.keys(document.querySelector('.more')).length > 0")
    }

    await open()
    await page.getByRole('link', { name: 'Show more' }).click()
    await expect.poll(() => titles(page), { timeout: 20_000 }).toEqual(['a', 'b', 'c'])
    expect(page.url()).toBe(url)

    await open()
    await page.context().clearCookies()
    await follow(page, 'link', 'Show more')
    expect(page.url()).toBe(`${server.url}/sign-in`)
    expect(errors).toEqual([])
  })

  test('a wrong field gets the focus', async () => {
    const { page } = await register('wrong@example.com')
    await follow(page, 'link', 'New note')
    await submit(page, { Title: 'Pears', Folder: 'a//b' }, 'Save')
    await expect.poll(() => page.evaluate('document.activeElement.name'), { timeout: 20_000 }).toBe('folder')
  })
})
