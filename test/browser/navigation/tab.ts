import { createHash } from 'node:crypto'
import http from 'node:http'
import type { AddressInfo } from 'node:net'
import type { Page } from 'playwright-core'
import { expect, onTestFinished } from 'vitest'
import { BASE } from './app.ts'

export const PATIENCE = { timeout: 30_000, interval: 25 }

/** One tab on the app. Rules that run in Firefox too use only what Puppeteer's page shares with Playwright's. */
export class Tab {
  readonly page: Page
  readonly origin: string
  readonly errors: string[] = []
  readonly #probes: string[] = []

  constructor(page: Page, origin: string) {
    this.page = page
    this.origin = origin
    page.on(
      'pageerror',
      ({ message }) => this.#probes.some((hash) => message.includes(hash)) || this.errors.push(message),
    )
  }

  read = <Value = string>(code: string) => this.page.evaluate<Value>(code)
  /** The document may be replaced meanwhile, so a failure to read is tried again too. */
  until = (code: string) => expect.poll(() => this.read(code), PATIENCE)
  text = (selector: string) => this.until(`document.querySelector('${selector}')?.textContent`)
  texts = (...selectors: string[]) =>
    this.read<string[]>(
      `${JSON.stringify(selectors)}.map((one) => document.querySelector(one)).map((e) => e.value || e.textContent)`,
    )
  address = async () => (await this.read('location.href')).replace(this.origin + BASE, '')
  frames = () => this.read('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))')
  stage = (html: string) => this.read(`document.querySelector('#stage').innerHTML = ${JSON.stringify(html)}`)
  click = (selector: string) => this.page.click(selector, { noWaitAfter: true })
  type = (selector: string, text: string) => this.page.type(selector, text)

  /** Whether the policy lets an inline script run. Firefox reports a refusal later, as an error with the script's hash. */
  runsInlineScript() {
    const text = 'window.ran = 1'
    this.#probes.push(createHash('sha256').update(text).digest('base64'))
    return this.read<boolean>(
      `document.body.append(Object.assign(document.createElement('script'), { text: '${text}' })), !!window.ran`,
    )
  }

  async probe(order = {}): Promise<string[]> {
    const response = await fetch(`${this.origin}${BASE}/probe`, { method: 'POST', body: JSON.stringify(order) })
    return response.json()
  }

  /** What the server has seen since the last call. A request for a document starts with `load`. */
  journal = () => this.probe()
  release = (name: string) => this.probe({ open: name })

  async sees(...expected: string[]) {
    const lines: string[] = []
    await expect.poll(async () => (lines.push(...(await this.journal())), lines), PATIENCE).toEqual(expected)
  }

  async open(path: string) {
    await this.page.goto(this.origin + BASE + path)
    await this.until('window.isLive').toBe(true)
    await this.journal()
  }

  async follow(path: string, heading?: string, attributes = '') {
    await this.stage(`<a href="${path.startsWith('/') ? BASE : ''}${path}" ${attributes}>go</a>`)
    await this.click('#stage a')
    if (heading) await this.text('h1').toBe(heading)
  }

  async post(path: string, fields = '', attributes = '') {
    await this.stage(
      `<form method="post" action="${BASE}${path}" ${attributes}>${fields}<button id="send">go</button></form>`,
    )
    await this.click('#send')
  }
}

/** Declares a rule. `inFirefox` marks the main ones. */
export type Rule = (name: string, body: (tab: Tab) => Promise<void>, inFirefox?: boolean) => void

export const withQuery = (path: string, query: Record<string, string>) => `${path}?${new URLSearchParams(query)}`
export const redirectTo = (location: string, status = '303', more = {}) =>
  withQuery('/answer', { status, location, ...more })
/** A name for a hold that no earlier test has released. */
export const fresh = () => crypto.randomUUID()

/** Another origin, for the length of a test. */
export async function serve(listener: http.RequestListener) {
  const server = http.createServer(listener)
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => server.close().closeAllConnections())
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`
}
