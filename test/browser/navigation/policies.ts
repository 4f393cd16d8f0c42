import { setTimeout as sleep } from 'node:timers/promises'
import type { Route } from 'playwright-core'
import { expect } from 'vitest'
import { PATIENCE, withQuery, type Rule } from './tab.ts'

const CSP = 'content-security-policy'
const SCRIPT = `<h1>Shown</h1><script>top.ran = 1; document.querySelector('h1').append(' and ran')</script>`

export function policies(rule: Rule) {
  rule(
    'a page with another policy is loaded, whenever its header was set',
    async (tab) => {
      const cases = [
        { before: `${CSP}:media-src 'none'` },
        { after: `${CSP}:media-src 'none'` },
        { after: 'cross-origin-embedder-policy:require-corp' },
      ]
      await tab.open('/')
      for (const query of cases as Record<string, string>[]) {
        await tab.follow(withQuery('/green', query), 'Green')
        await tab.until('window.isLive').toBe(true)
        await tab.follow(withQuery('/blue', query), 'Blue')
        await tab.follow('/', 'Front')
        await tab.until('window.isLive').toBe(true)
        await tab.sees('GET /green', 'load GET /green', 'GET /blue', 'GET /', 'load GET /')
      }
    },
    true,
  )

  rule(
    'nonces aside, the same policy is no load, and new scripts and styles run under it',
    async (tab) => {
      const query = { before: `${CSP}:script-src 'nonce-NONCE'` }
      await tab.open(withQuery('/', query))
      await tab.follow(withQuery('/green', query), 'Green')
      await tab.until(`getComputedStyle(document.querySelector('h1')).color`).toBe('rgb(0, 99, 0)')
      await tab.sees('GET /green')
    },
    true,
  )

  rule('Back to a page whose policy has changed is one load, however slow', async (tab) => {
    const loads: Route[] = []
    await tab.open('/')
    await tab.read(
      `history.replaceState(null, '', ${JSON.stringify(withQuery('green', { before: 'x-frame-options:DENY' }))})`,
    )
    await tab.follow('/blue', 'Blue')
    await tab.journal()
    await tab.page.route('**/green?*', async (route) => {
      if (!route.request().isNavigationRequest()) return route.continue()
      loads.push(route)
    })
    await tab.read('history.back()')
    await tab.sees('GET /green')
    await expect.poll(() => loads.length, PATIENCE).toBe(1)
    await sleep(500)
    await loads[0].continue()
    await tab.text('h1').toBe('Green')
    await tab.until('window.isLive').toBe(true)
    await tab.sees('load GET /green')
    expect(loads).toHaveLength(1)
  })

  rule('under a policy that forbids fetch, forms are loads', async (tab) => {
    for (const when of ['before', 'after']) {
      await tab.open(withQuery('/', { [when]: `${CSP}:connect-src ws:` }))
      await tab.post('/a/items/1')
      await tab.text('#errors').toBe('label')
      await tab.sees('load POST /a/items/1')
    }
  })

  rule(
    'field errors under another policy are shown under it, from the one POST',
    async (tab) => {
      await tab.open('/a/items/1')
      await tab.read('window.isLive = false')
      await tab.post(withQuery('/a/items/1', { before: `${CSP}:script-src 'self'` }))
      await tab.text('#errors').toBe('label')
      await tab.until('window.isLive').toBe(true)
      await tab.click('#item')
      await tab.text('#item').toBe('1')
      expect(await tab.runsInlineScript()).toBe(false)
      await tab.sees('POST /a/items/1')
    },
    true,
  )

  rule('received bytes are HTML only as text/html, and only under their own policy', async (tab) => {
    const cases: [Record<string, string>, string, string][] = [
      [{ 'content-type': 'text/plain' }, 'pre', SCRIPT],
      [{ 'content-type': 'image/svg+xml' }, 'pre', SCRIPT],
      [{ 'content-type': 'application/xhtml+xml' }, 'pre', SCRIPT],
      [{ [CSP]: `img-src *, script-src 'none'` }, 'h1', 'Shown'],
      [{ [CSP]: 'sandbox' }, 'iframe', ''],
      [{ 'cross-origin-embedder-policy': 'require-corp' }, 'iframe', ''],
    ]
    for (const [headers, selector, text] of cases) {
      await tab.open('/')
      await tab.post(withQuery('/answer', { body: SCRIPT, 'content-type': 'text/html', ...headers }))
      await tab.text(selector).toBe(text)
      if (selector === 'iframe') expect(await tab.page.frameLocator('iframe').locator('h1').innerText()).toBe('Shown')
      expect(await tab.read('!!window.ran')).toBe(false)
      await tab.sees('POST /answer', 'ran')
    }
  })
}
