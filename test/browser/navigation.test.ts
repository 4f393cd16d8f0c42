import http from 'node:http'
import type { Browser, Page } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { closePages, launchBrowser } from '../support/browser.ts'
import { launchFirefox } from '../support/firefox.ts'
import { Fixture, type Server } from '../support/fixture.ts'
import { FILES } from './navigation/app.ts'
import { forms } from './navigation/forms.ts'
import { links, LOOK } from './navigation/links.ts'
import { policies } from './navigation/policies.ts'
import { random } from './navigation/random.ts'
import { serve, Tab, type Rule } from './navigation/tab.ts'

const app = new Fixture(FILES)
let chromium: Browser
let built: Server
let dev: Server

beforeAll(async () => {
  ;[chromium, built] = await Promise.all([launchBrowser(), app.build().then(() => app.start())])
})
afterAll(() => Promise.all([chromium?.close(), app.dispose()]))

const edit = (file: string, from: string, to: string) => app.write({ [file]: app.read(file).replace(from, to) })

function allRules(rule: Rule) {
  for (const rules of [links, forms, policies, random]) rules(rule)
}

function inChromium(server: () => Server): Rule {
  return (name, body) =>
    test(name, async () => {
      const context = await chromium.newContext()
      onTestFinished(() => closePages(context))
      const tab = new Tab(await context.newPage(), server().url)
      await body(tab)
      expect(tab.errors).toEqual([])
    })
}

describe('built, in Firefox', () => {
  let firefox: Awaited<ReturnType<typeof launchFirefox>>
  beforeAll(async () => void (firefox = await launchFirefox()))
  afterAll(() => firefox?.close())

  allRules((name, body, inFirefox) => {
    if (!inFirefox) return
    test(name, async () => {
      const page = await firefox.newPage()
      onTestFinished(() => page.close())
      const tab = new Tab(page as unknown as Page, built.url)
      await body(tab)
      expect(tab.errors).toEqual([])
    })
  })
})

describe('built, in Chromium', () => {
  const rule = inChromium(() => built)
  allRules(rule)

  rule('after a deploy, a link is a load and a form is shown from its bytes', async (first) => {
    let target = built
    const front = await serve((request, response) => {
      const { method, headers, url } = request
      const onward = http.request(target.url + url, { method, headers })
      onward.on('response', (answer) => answer.pipe(response.writeHead(answer.statusCode!, answer.headers)))
      request.pipe(onward).on('error', () => response.destroy())
    })
    const [link, form] = [new Tab(first.page, front), new Tab(await first.page.context().newPage(), front)]
    await link.open('/')
    await form.open('/a/items/1')
    edit('routes/(site)/[shelf]/items/[id].page.tsx', '>Save<', '>Store<')
    target = await (await app.build()).start()

    await link.follow('/green', 'Green')
    await link.until('window.isLive').toBe(true)
    await link.follow('/blue', 'Blue')
    await link.sees('GET /green', 'load GET /green', 'GET /blue')
    await form.read('window.isLive = false')
    await form.click('#save')
    await form.until('window.isLive').toBe(true)
    await form.click('#item')
    await form.text('#item').toBe('1')
    expect([await form.texts('#errors', '#save'), form.errors]).toEqual([['label', 'Store'], []])
    await form.sees('POST /a/items/1')
  })
})

describe('dev, in Chromium', () => {
  const rule = inChromium(() => dev)
  beforeAll(async () => void (dev = await app.dev()))
  allRules(rule)

  rule('after a navigation, a save to a component, its styles or server code keeps state', async (tab) => {
    const item = 'routes/(site)/[shelf]/items/[id]'
    await tab.open('/green')
    await tab.follow('/a/items/1', 'Item 1')
    for (const id of ['#site', '#item']) await tab.click(id)
    edit(`${item}.page.tsx`, '<h1>Item', '<h1>Thing')
    await tab.text('h1').toBe('Thing 1')
    edit(`${item}.ts`, 'first', 'second')
    await tab.text('#word').toBe('second')
    edit(`${item}.page.tsx`, 'import', `import '../../_blue.css'\nimport`)
    await tab.until(LOOK).toBe('Thing 1 rgb(0, 0, 99) 0px')
    expect(await tab.texts('#site', '#item')).toEqual(['1', '1'])
    await tab.follow('/', 'Front')
    await tab.follow('/a/items/2', 'Thing 2')
    expect((await tab.journal()).filter((line) => line.startsWith('load'))).toEqual([])
  })
})
