import fs from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { chromium, type Browser, type BrowserContext, type BrowserContextOptions, type Page } from 'playwright-core'
import { onTestFinished } from 'vitest'
import { findProgram } from './process.ts'

const NAMES = ['chromium', 'chromium-browser', 'chromium.exe']

/** With these, Chromium asks no other host for anything. */
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
]

/** A headless Chromium with an empty profile. Share one across a suite, and close it in `afterAll`. */
export function launchBrowser(): Promise<Browser> {
  const executablePath = process.env.CHROMIUM_PATH || findProgram(NAMES)
  if (!executablePath || !fs.existsSync(executablePath))
    throw new Error('This test needs Chromium. Put `chromium` on PATH, or its path in CHROMIUM_PATH.')
  return chromium.launch({ executablePath, args: FLAGS })
}

/** Chromium may never say that a page has closed if its next document was just arriving. Closing the browser ends it. */
export async function closePages(context: BrowserContext): Promise<void> {
  await Promise.race([context.close(), sleep(10_000, undefined, { ref: false })])
}

/** A page of its own that closes when the test ends, and the uncaught errors that it has had. */
export async function openPage(
  browser: Browser,
  options?: BrowserContextOptions,
): Promise<{ page: Page; errors: string[] }> {
  const page = await browser.newPage(options)
  onTestFinished(() => closePages(page.context()))
  const errors: string[] = []
  page.on('pageerror', (error) => errors.push(error.message))
  return { page, errors }
}

/** Adds the console's errors to `errors`. Chromium asks for an icon when it pleases, so that 404 is left out. */
export function watchConsole(page: Page, errors: string[]): void {
  page.on('console', (message) => {
    if (message.type() === 'error' && !message.location().url.endsWith('/favicon.ico')) errors.push(message.text())
  })
}
