import type { Browser, Page } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { launchBrowser, openPage } from '../support/browser.ts'
import { Fixture, type Server } from '../support/fixture.ts'
import { configOf, packageOf, serverOf } from '../support/packages.ts'
import { PATIENT } from '../support/sources.ts'

const sheet = (name: string) => `p { --last: ${name} }`
const page = (imports: string, jsx = '<p>text</p>') => `${imports}\nexport default () => <>${jsx}</>`

const app = new Fixture({
  ...configOf(
    "build: { rolldownOptions: { output: { manualChunks: (id) => id.includes('node_modules') ? 'vendor' : null } } }",
  ),
  ...Object.fromEntries(
    ['one', 'two', 'shell', 'late', 'dark', 'linked'].map((name) => [`ui/${name}.css`, sheet(name)]),
  ),
  ...packageOf(
    'kit',
    { type: 'module' },
    { 'index.js': "import './kit.css'\nexport const kit = 'kit'", 'kit.css': sheet('kit') },
  ),
  'ui/own.module.css': `.own { top: 0 }\n${sheet('own')}`,
  'ui/late.tsx': page("import './late.css'"),
  'ui/old.cjs':
    "const { useState } = require('react')\nmodule.exports = { useWord: () => useState(require('./word.cjs').word)[0] }",
  'ui/word.cjs': "exports.word = 'old'",
  'routes/_layout.tsx': `import { useEffect } from 'react'
    import '../ui/shell.css'
    export default function Root({ children }) {
      useEffect(() => void (document.body.dataset.ready = 'yes'), [])
      return <html><head><link rel="icon" href="data:," /></head><body>{children}</body></html>
    }`,
  'routes/forward.page.tsx': page("import '../ui/one.css'\nimport '../ui/two.css'"),
  'routes/backward.page.tsx': page("import '../ui/two.css'\nimport '../ui/one.css'"),
  'routes/package-last.page.tsx': page("import '../ui/one.css'\nimport { kit } from 'kit'", '<p>{kit}</p>'),
  'routes/package-first.page.tsx': page(
    "import { kit } from 'kit'\nimport css from '../ui/own.module.css'",
    '<p className={css.own}>{kit}</p>',
  ),
  'routes/lazy.page.tsx': page(
    "import { lazy } from 'react'\nconst Late = lazy(() => import('../ui/late.tsx'))\nimport '../ui/one.css'",
    '<Late />',
  ),
  'routes/theme.page.tsx': page("import '../ui/one.css'", "<p onClick={() => import('../ui/dark.css')}>text</p>"),
  'routes/module.page.tsx': page('', "<p onClick={() => import('../ui/own.module.css')}>text</p>"),
  'routes/dark.page.tsx': page("import '../ui/dark.css'\nimport '../ui/linked.css'"),
  'routes/linked.page.tsx': page(
    "import href from '../ui/linked.css?url'",
    '<link rel="stylesheet" href={href} /><p>{href}</p>',
  ),
  'routes/commonjs.page.tsx': page("import { useWord } from '../ui/old.cjs'", '<p>{useWord()}</p>'),
})
let browser: Browser
beforeAll(async () => void (browser = await launchBrowser()))
afterAll(() => Promise.all([browser.close(), app.dispose()]))

const winner = (tab: Page) => tab.locator('p').evaluate((p) => getComputedStyle(p).getPropertyValue('--last'))

describe.each(['dev', 'build'])('in %s', (mode) => {
  let server: Server
  beforeAll(async () => void (server = await serverOf(app, mode)))
  afterAll(() => server.kill())

  const hydrated = async (route: string) => {
    const { page: tab, errors } = await openPage(browser)
    await tab.goto(`${server.url}/${route}`)
    await tab.waitForSelector('body[data-ready]')
    expect(errors).toEqual([])
    return tab
  }

  test.each([
    ['package-last', 'kit'],
    ['package-first', 'own'],
    ['forward', 'two'],
    ['backward', 'one'],
    ['lazy', 'late'],
    ['theme', 'one'],
    ['dark', 'linked'],
    ['linked', 'linked'],
    ['commonjs', 'shell'],
  ])('on /%s, %s wins from the first paint on', async (route, name) => {
    const { page: still } = await openPage(browser, { javaScriptEnabled: false })
    await still.goto(`${server.url}/${route}`)
    expect([await winner(still), await winner(await hydrated(route))]).toEqual([name, name])
  })

  test.each([
    ['theme', 'dark'],
    ['module', 'own'],
  ])('on /%s, a stylesheet that is imported on a click applies then', async (route, name) => {
    const tab = await hydrated(route)
    expect(await winner(tab)).not.toBe(name)
    await tab.click('p')
    await vi.waitFor(async () => expect(await winner(tab)).toBe(name), PATIENT)
  })
})
