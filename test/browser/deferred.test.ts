import type { Browser } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { launchBrowser, openPage, watchConsole } from '../support/browser.ts'
import { Fixture } from '../support/fixture.ts'
import { Nginx } from '../support/nginx.ts'
import { PAGES } from '../support/pages.ts'
import { PATIENT } from '../support/sources.ts'

const FILES = {
  'vite.config.ts': PAGES['vite.config.ts'],
  'services/gates.ts': `import { defineService } from 'espalier'\nexport default defineService({ start: () => new Map() })`,
  'middleware/policy.ts': `export default ({ query, res }) => { if (query.csp) res.headers.set('content-security-policy', query.csp) }`,
  'routes/open.post.ts': `export default ({ query, services }) => void services.gates.get(query.gate)(query.as)`,
  'routes/_layout.ts': `export const GET = () => ({ user: 'Ann' })`,
  'routes/_layout.tsx': `import { useEffect, useState } from 'react'
    import './_site.css'
    export default function Root({ data, children }) {
      const [count, setCount] = useState()
      useEffect(() => setCount(0), [])
      return <html><head><link rel="icon" href="data:," /><title>Site</title><meta name="description" content="Site" /></head>
        <body><button onClick={() => setCount(count + 1)}>{data.user} {count}</button>{children}</body></html>
    }`,
  'routes/_site.css': 'button { color: rgb(1, 2, 3) }',
  'routes/index.ts': `import { AppError, defer } from 'espalier'
    const fail = (as) => { if (as === 'error') throw AppError.conflict('Sold <out>') }
    export const GET = ({ query, services }) => ({
      stock: defer(new Promise((open) => (query.gate ? services.gates.set(query.gate, open) : open())).then(fail).then(() => ({ left: 3 }))),
    })`,
  'routes/index.page.tsx': `import { Component, Suspense, use } from 'react'
    import { usePage } from 'espalier/page'
    class Catch extends Component {
      state = {}
      static getDerivedStateFromError = (error) => ({ error })
      render() { return this.state.error ? <p>Caught {this.state.error.code}</p> : this.props.children }
    }
    const Stock = ({ of }) => <p><title>In stock</title>{use(of).left} left</p>
    export default function Home({ data }) {
      const stock = <Suspense fallback={<p>Counting</p>}><Stock of={data.stock} /></Suspense>
      return usePage().query.has('catch') ? <Catch>{stock}</Catch> : stock
    }`,
  'routes/own.page.tsx': `import { useState } from 'react'
    export default function Own() {
      const [isOn, setOn] = useState(true)
      return <>{isOn && <><title>Own</title><meta name="description" content="Own" /></>}<i onClick={() => setOn(!isOn)}>Switch</i></>
    }`,
  'routes/move.ts': `import { AppError } from 'espalier'
    export const POST = () => { throw AppError.conflict().withFieldErrors([{ field: 'a', message: 'No' }]) }`,
  'routes/move.page.tsx': `import { useState } from 'react'
    import { navigate, refresh } from 'espalier/page'
    export default function Move({ form }) {
      const [said, say] = useState(form ? 'Refused' : 'Fresh')
      return <form method="post"><p>{said}</p><input type="submit" value="Send" /><i onClick={() => refresh()}>Refresh</i>
        <i onClick={() => navigate('javascript:document.title="ran"').catch((error) => say(error.message))}>Script</i>
        <i onClick={() => navigate('#end').then(() => say('Moved'))}>Fragment</i>
        <i onClick={() => navigate('own', { replace: true })}>Replace</i></form>
    }`,
  'routes/still.page.tsx': `export const hydrate = false\nexport default function Still() { return <p>Before</p> }`,
}

let browser: Browser
beforeAll(async () => void (browser = await launchBrowser()))
afterAll(() => browser.close())

describe.each(['dev', 'build'])('%s', (mode) => {
  const app = new Fixture(FILES)
  let server: Awaited<ReturnType<Fixture['dev']>>
  beforeAll(async () => void (server = await (mode === 'dev' ? app.dev() : (await app.build()).start())))
  afterAll(() => app.dispose())

  /** Opens a page and clicks its button, without waiting for the document to end. */
  async function open(path: string, origin = server.url) {
    const { page, errors } = await openPage(browser)
    watchConsole(page, errors)
    await page.goto(origin + path, { waitUntil: 'commit' })
    await page.getByText('Ann 0').click()
    const shows = (...texts: string[]) =>
      expect.poll(() => page.locator('button, p').allInnerTexts(), PATIENT).toEqual(texts)
    const singles = () =>
      page.$$eval('title, meta[name=description]', (tags) =>
        tags.map((tag) => tag.getAttribute('content') ?? tag.textContent),
      )
    return { page, errors, shows, singles }
  }

  async function isUsableWhileWaiting(gate: string, more = '', origin?: string) {
    const { page, errors, shows, singles } = await open(`/?gate=${gate}${more}`, origin)
    await shows('Ann 1', 'Counting')
    expect(await page.$eval('button', (button) => getComputedStyle(button).color)).toBe('rgb(1, 2, 3)')
    await server.send(`POST /open?gate=${gate}`)
    await shows('Ann 1', '3 left')
    await expect.poll(singles, PATIENT).toEqual(['In stock', 'Site'])
    expect(errors).toEqual([])
  }

  test('a page is usable while its deferred data is on its way', () => isUsableWhileWaiting('direct'))

  test('so it is where only a nonce lets scripts and styles in', () =>
    isUsableWhileWaiting('nonce', `&csp=${encodeURIComponent("script-src 'nonce-abc'; style-src 'nonce-abc'")}`))

  if (mode === 'build') {
    test('so it is through nginx, which buffers and compresses', async () => {
      const nginx = await Nginx.create(
        `server { listen 80; gzip on; location / { proxy_pass ${server.url}; proxy_http_version 1.1; } }`,
      )
      onTestFinished(() => nginx.dispose())
      await isUsableWhileWaiting('nginx', '', nginx.url)
    })
  }

  test('a rejection goes to an error boundary, or else shows in a plain document', async () => {
    const caught = await open('/?gate=caught&catch')
    await server.send('POST /open?gate=caught&as=error')
    await caught.shows('Ann 1', 'Caught CONFLICT')
    const uncaught = await open('/?gate=uncaught')
    await server.send('POST /open?gate=uncaught&as=error')
    await uncaught.shows('Sold <out>')
    expect([...caught.errors, ...uncaught.errors]).toEqual([])
  })

  test('a document that is cut short rejects what it lacks', async () => {
    const { page, shows } = await open('/?gate=cut&catch')
    await page.evaluate(() => window.stop())
    await shows('Ann 1', 'Caught SERVICE_UNAVAILABLE')
    await server.send('POST /open?gate=cut')
  })

  test("the head keeps one title and one description, and the layout's come back", async () => {
    const { page, errors, singles } = await open('/own')
    for (const text of ['Own', 'Site', 'Own', 'Site']) {
      await expect.poll(singles, PATIENT).toEqual([text, text])
      await page.getByText('Switch').click()
    }
    expect(errors).toEqual([])
  })

  test('refresh does not send a form again, and navigate goes only to web pages', async () => {
    const { page, shows } = await open('/move')
    await page.getByText('Send').click()
    await shows('Ann 0', 'Refused')
    await page.getByText('Refresh').click()
    await shows('Ann 0', 'Fresh')
    await page.getByText('Script').click()
    await shows('Ann 0', 'A navigation goes only to http and https URLs, not javascript:')
    await page.getByText('Fragment').click()
    await shows('Ann 0', 'Moved')
    const entries = await page.evaluate(() => history.length)
    await page.getByText('Replace').click()
    await page.waitForURL(`${server.url}/own`)
    expect(await page.evaluate(() => history.length)).toBe(entries)
  })

  if (mode === 'dev') {
    test("a save reloads a page without scripts, and one to a layout's data reloads any page", async () => {
      const edit = (file: string, from: string, to: string) => app.write({ [file]: app.read(file).replace(from, to) })
      const hydrated = await open('/own')
      const { page } = await openPage(browser)
      const connected = page.waitForEvent('console', (line) => line.text().includes('connected.'))
      await page.goto(`${server.url}/still`)
      await connected
      edit('routes/still.page.tsx', 'Before', 'After')
      await page.getByText('After').waitFor()
      await hydrated.shows('Ann 1')
      edit('routes/_layout.ts', 'Ann', 'Bea')
      await hydrated.shows('Bea 0')
    })
  }
})
