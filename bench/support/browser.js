import fs from 'node:fs'
import path from 'node:path'

function findChromium() {
  const found = process.env.PATH.split(path.delimiter)
    .flatMap((dir) => ['chromium', 'chromium-browser'].map((name) => path.join(dir, name)))
    .find((file) => fs.existsSync(file))
  if (!found) throw new Error('This suite needs Chromium. Put it on PATH, or its path in CHROMIUM_PATH.')
  return found
}

export async function withBrowser(work) {
  const { chromium } = await import('playwright-core')
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM_PATH || findChromium(),
    args: ['--disable-quic'],
  })
  try {
    return await work(browser)
  } finally {
    await browser.close()
  }
}

/** Clicks the page's link and waits for where it leads. Says whether that was shown in the same document. */
export async function follow(tab) {
  const kind = await tab.evaluate(() => {
    const link = document.querySelector('main a')
    document.wasHere = true
    link.click()
    return link.textContent
  })
  await tab.waitForFunction((text) => document.querySelector('h1')?.textContent === text, kind, { polling: 2 })
  return tab.evaluate(() => document.wasHere === true)
}
