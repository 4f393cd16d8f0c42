import type { Browser, BrowserContextOptions, Page } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { launchBrowser, openPage } from '../support/browser.ts'
import { starterFixture } from '../support/starter.ts'

const PASSWORD = 'pleached lime walk'
const HEADING = "document.querySelector('h1')"

let browser: Browser
beforeAll(async () => {
  browser = await launchBrowser()
})
afterAll(() => browser?.close())

const soon = <T>(read: () => T | Promise<T>) => expect.poll(read, { timeout: 30_000 })
const titles = (page: Page) => soon(() => page.getByRole('heading', { level: 2 }).allTextContents())

/** Does what leads to another page, and waits until that page is shown and, where scripts run, hydrated. */
async function arrive(page: Page, act: () => Promise<unknown>) {
  await page.evaluate(`Object.assign(${HEADING} ?? {}, { isOld: true }).isOld`)
  await act()
  // React marks the elements that it has hydrated.
  const isReady = `matchMedia('(scripting: none)').matches ? document.readyState === 'complete' : Object.keys(${HEADING}).length > 0`
  await soon(() => page.evaluate(`!${HEADING}.isOld && (${isReady})`).catch(() => false)).toBe(true)
}

const visit = (page: Page, url: string) => arrive(page, () => page.goto(url))
const follow = (page: Page, role: 'link' | 'button', name: string) =>
  arrive(page, () => page.getByRole('main').getByRole(role, { name, exact: true }).click())

async function fill(page: Page, fields: Record<string, string>) {
  for (const [label, value] of Object.entries(fields)) await page.getByLabel(label, { exact: true }).fill(value)
}

async function submit(page: Page, fields: Record<string, string>, button: string) {
  await fill(page, fields)
  await follow(page, 'button', button)
}

describe.each([
  ['dev', '/'],
  ['build', '/'],
  ['build', '/shop'],
])('%s at %s', (mode, base) => {
  const app = starterFixture()
  let root: string
  beforeAll(async () => {
    const prefix = base === '/' ? '' : base
    if (prefix) app.write({ 'vite.config.ts': app.read('vite.config.ts').replace('espalier({', `$& base: '${base}',`) })
    const env = { APP_AUTH_PASSWORD_COST: '4', APP_AUTH_ATTEMPTS_LIMIT: '100' }
    root = (await (mode === 'dev' ? app.dev(env) : (await app.build()).start(env))).url + prefix
  })
  afterAll(() => app.dispose())

  async function register(email: string, notes: string[] = [], options?: BrowserContextOptions) {
    const { page, errors } = await openPage(browser, options)
    page.on('console', (message) => {
      if (['error', 'warning'].includes(message.type())) errors.push(message.text())
    })
    await visit(page, root)
    await follow(page, 'link', 'Create an account')
    await submit(page, { Email: email, Password: PASSWORD }, 'Create account')
    for (const title of notes) await page.request.post(`${root}/notes/new`, { form: { title } })
    return { page, errors }
  }

  test.each([
    ['with JavaScript', {}],
    ['on a phone without JavaScript', { javaScriptEnabled: false, viewport: { width: 320, height: 640 } }],
  ])('a user signs in at a deep link, and writes, finds, pins, edits and deletes a note, %s', async (name, options) => {
    const email = `${name.replaceAll(' ', '.')}@example.com`.toLowerCase()
    const { page, errors } = await register(email, ['Figs'], options)
    expect(await page.getByRole('banner').innerText()).toContain(email)
    expect(await page.context().cookies()).toMatchObject([{ name: 'session', path: base }])
    await arrive(page, () => page.getByRole('button', { name: 'Sign out' }).click())
    expect(await page.context().cookies()).toEqual([])

    await visit(page, `${root}/notes/new`)
    await submit(page, { Email: email, Password: PASSWORD }, 'Sign in')
    const text = '\nPrune in July.\n</script> 🍐'
    await submit(page, { Title: 'Pears', Text: text, Folder: 'garden/pears' }, 'Save')
    await titles(page).toEqual(['Pears', 'Figs'])
    await page.getByRole('button', { name: 'Pin Figs', pressed: false }).click()
    await titles(page).toEqual(['Figs', 'Pears'])

    await page.getByRole('searchbox').fill('july')
    await page.keyboard.press('Enter')
    await titles(page).toEqual(['Pears'])
    await follow(page, 'link', 'garden/pears 1')
    await follow(page, 'link', 'Pears')
    expect(await page.getByRole('article').innerText()).toContain(text)
    expect(await page.getByLabel('Text').isVisible()).toBe(false)

    const long = 'Plums'.repeat(40)
    await page.getByText('Edit', { exact: true }).click()
    expect(await page.getByLabel('Text').inputValue()).toBe(text)
    await submit(page, { Title: long }, 'Save')
    expect(await page.getByRole('heading', { level: 1 }).innerText()).toBe(long)
    await follow(page, 'link', 'All notes')
    expect(await page.evaluate('document.documentElement.scrollWidth <= innerWidth')).toBe(true)

    await follow(page, 'link', long)
    await page.getByText('Delete this note').click()
    await follow(page, 'button', 'Delete for good')
    await titles(page).toEqual(['Figs'])
    expect(errors).toEqual([])
  })

  test('the list filters at each key, and keeps the document and the focus', async () => {
    const { page, errors } = await register('search@example.com', ['Figs', 'Pears', 'Plums'])
    await visit(page, `${root}/notes?sort=title`)
    const entries = await page.evaluate('window.entries = history.length')

    await page.getByRole('searchbox').pressSequentially('p')
    await titles(page).toEqual(['Pears', 'Plums'])
    await page.keyboard.type('lum s')
    await titles(page).toEqual(['Plums'])
    await soon(() => page.url()).toBe(`${root}/notes?search=plum+s&sort=title`)
    expect(await page.evaluate('[window.entries, history.length]')).toEqual([entries, entries])
    expect(errors).toEqual([])
  })

  test('pinning keeps the search and the focus', async () => {
    const { page } = await register('pins@example.com', ['Figs', 'Pears', 'Plums'])
    await visit(page, `${root}/notes?sort=title&search=p`)
    await page.getByRole('button', { name: 'Pin Plums' }).press('Enter')
    await titles(page).toEqual(['Plums', 'Pears'])
    await page.keyboard.press('Enter')
    await titles(page).toEqual(['Pears', 'Plums'])
  })

  if (base !== '/')
    test('`next` never leads out of the base', async () => {
      const { page } = await register('next@example.com')
      for (const next of ['/other', `${base}ping`, `${base}/../other`, `${base}/%2e%2e/other`, `${base}/..%2Fother`]) {
        const response = await page.request.get(`${root}/sign-in`, { params: { next }, maxRedirects: 0 })
        expect(response.headers().location, next).toBe(`${base}/notes`)
      }
    })

  test('a slow navigation shows a bar, after 150 ms', async () => {
    const { page } = await register('slow@example.com')
    let release = () => {}
    const held = new Promise<void>((resolve) => (release = resolve))
    await page.route('**/notes/new', (route) => held.then(() => route.continue()))

    await page.getByRole('link', { name: 'New note' }).click({ noWaitAfter: true })
    await page.getByRole('progressbar').waitFor()
    const visibilityAt = (time: number) =>
      page.getByRole('progressbar', { includeHidden: true }).evaluate((bar, time) => {
        Object.assign(bar.getAnimations()[0], { currentTime: time }).pause()
        return getComputedStyle(bar).visibility
      }, time)
    expect([await visibilityAt(149), await visibilityAt(151)]).toEqual(['hidden', 'visible'])
    release()
    await page.getByRole('progressbar').waitFor({ state: 'detached' })
  })

  test('"Show more" adds to the list until a search, and leads to sign-in once the session is gone', async () => {
    const { page, errors } = await register('many@example.com', ['a', 'b', 'c'])
    const url = `${root}/notes?sort=title&limit=1`

    await visit(page, url)
    await page.getByRole('link', { name: 'Show more' }).click()
    await titles(page).toEqual(['a', 'b', 'c'])
    expect(page.url()).toBe(url)
    await page.getByRole('searchbox').fill('b')
    await titles(page).toEqual(['b'])

    await visit(page, url)
    await page.context().clearCookies()
    await follow(page, 'link', 'Show more')
    expect(page.url()).toContain(`${root}/sign-in?next=`)
    expect(errors).toEqual([])
  })

  test('a wrong field gets the focus', async () => {
    const { page } = await register('wrong@example.com')
    await follow(page, 'link', 'New note')
    await fill(page, { Title: 'Pears', Folder: 'a//b' })
    const focused = () => soon(() => page.evaluate('document.activeElement.name'))
    await page.getByRole('button', { name: 'Save' }).click()
    await focused().toBe('folder')

    await fill(page, { Title: ' ', Folder: '' })
    await page.getByLabel('Folder').press('Enter')
    await focused().toBe('title')
  })
})
