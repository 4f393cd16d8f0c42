import type { Browser, Locator } from 'playwright-core'
import { afterAll, beforeAll, expect } from 'vitest'
import { launchBrowser, openPage, watchConsole } from '../../support/browser.ts'
import { PATIENT } from '../../support/sources.ts'

/** For a step that is tried again anyway. */
const BRIEF = { timeout: 5000 }

/**
 * Gives a function that opens a URL and waits until React has hydrated it. Its `problems` are uncaught errors, errors
 * in the console (a failed request and a hydration mismatch are among those), and requests for other hosts, which are refused.
 */
export function useBrowser() {
  let browser: Browser
  beforeAll(async () => {
    browser = await launchBrowser()
  })
  afterAll(() => browser?.close())

  return async (url: string, { react = true } = {}) => {
    const { page, errors: problems } = await openPage(browser)
    page.setDefaultTimeout(45_000)
    watchConsole(page, problems)
    await page.route(
      ({ hostname }) => hostname !== '127.0.0.1',
      (route) => (problems.push(`asked for ${route.request().url()}`), route.abort()),
    )
    expect((await page.goto(url))?.status()).toBe(200)
    // React marks the elements that it has hydrated.
    const hydrated =
      "[...document.querySelectorAll('body *')].some((e) => Object.keys(e).some((k) => k.startsWith('__reactFiber')))"
    if (react)
      await page
        .waitForFunction(hydrated)
        .catch((cause) => Promise.reject(new Error(`Not hydrated: ${problems.join('\n')}`, { cause })))
    return { page, problems }
  }
}

export const expectText = (locator: Locator, text: string) =>
  expect.poll(() => locator.textContent(BRIEF), PATIENT).toBe(text)

export const expectStyle = (locator: Locator, property: string, value: string) =>
  expect
    .poll(
      () => locator.evaluate((node, name) => getComputedStyle(node).getPropertyValue(name), property, BRIEF),
      PATIENT,
    )
    .toBe(value)
