import fc from 'fast-check'
import { expect } from 'vitest'
import { BASE } from './app.ts'
import { HEAD, LOOK } from './links.ts'
import { redirectTo, type Rule } from './tab.ts'

const PATHS = [
  '/',
  '/green',
  '/blue',
  '/a/items',
  '/a/items/1',
  '/a/items/1#foot',
  '/b/items/2',
  '/later',
  '/no/such',
  '/a/items/locked',
  redirectTo('blue'),
]
const step = fc.record({
  kind: fc.constantFrom('link', 'link', 'post', 'back', 'back', 'forward'),
  path: fc.constantFrom(...PATHS),
  pause: fc.constantFrom(0, 5, 20, 60, 150),
})
const run = fc.record({
  steps: fc.array(step, { minLength: 12, maxLength: 12 }),
  delays: fc.array(fc.constantFrom(0, 10, 40, 120), { minLength: 30, maxLength: 30 }),
})
const AT_REST = `[location.href, ${LOOK}, ${HEAD}, document.querySelector('#where').textContent, document.querySelector('#pending').textContent]`

/** All that was on its way in the next 200 ms. */
const BUSY = `(async (seen) => {
  for (let i = 0; i < 20; i++) {
    await new Promise((done) => setTimeout(done, 10))
    seen.add(navigation.transition?.navigationType).add(document.querySelector('#pending').textContent)
  }
  return [...seen].filter(Boolean)
})(new Set())`

/** Runs in the page, so that the pauses are as short as they say. */
async function act(steps: { kind: string; path: string; pause: number }[], base: string, round: number) {
  const stage = document.querySelector('#stage')!
  for (const [index, { kind, path, pause }] of steps.entries()) {
    stage.innerHTML = `<a href="${base}${path}"></a><form method="post" action="${base}/b/items/2"><button name="label" value="${round}-${index}-"></button></form>`
    if (kind === 'link' || kind === 'post') stage.querySelector<HTMLElement>(kind === 'link' ? 'a' : 'button')!.click()
    else if (kind === 'back' ? navigation.canGoBack : navigation.canGoForward)
      navigation[kind as 'back']().committed?.catch(() => {})
    await new Promise((done) => setTimeout(done, pause))
  }
}

export function random(rule: Rule) {
  rule(
    'after random clicks, submits, Backs and Forwards, the page is what a load gives, and no POST ran twice',
    async (tab) => {
      const plain = await tab.page.context().newPage()
      const journal: string[] = []
      await tab.open('/')
      for (const [round, { steps, delays }] of fc.sample(run, { seed: 15, numRuns: 8 }).entries()) {
        await tab.probe({ delays })
        await tab.read(`(${String(act)})(${JSON.stringify(steps)}, '${BASE}', ${round})`)
        await tab.probe({ delays: [] })
        await tab.until(BUSY).toEqual([])
        journal.push(...(await tab.journal()))
        await plain.goto('about:blank')
        await plain.goto(await tab.read('location.href'))
        await plain.waitForFunction('window.isLive')
        expect(await tab.read(AT_REST), `round ${round}`).toEqual(await plain.evaluate(AT_REST))
        journal.push(...(await tab.journal()).filter((line) => !line.startsWith('load')))
      }
      const saved = journal.filter((line) => line.startsWith('saved'))
      expect(saved.length).toBeGreaterThan(5)
      expect([saved, journal.filter((line) => line.startsWith('load'))]).toEqual([[...new Set(saved)], []])
    },
  )
}
