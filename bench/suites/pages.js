import assert from 'node:assert/strict'
import { gzipSync } from 'node:zlib'
import { HANDLERS } from '../apps/shape.js'
import { PAGE } from '../pages/shape.js'
import { follow, withBrowser } from '../support/browser.js'
import { field } from '../support/contenders.js'
import { printTable } from '../support/figures.js'
import { entrant, race, ready } from '../support/race.js'

const entrants = () => field('pages').map((contender) => entrant(contender, HANDLERS, { scenarios: { page: PAGE } }))

export function pages() {
  const title = 'A page with two layouts and 100 rows, as a multiple of renderToString'
  return race(title, entrants(), ['page'], { warmMs: 4000, turnMs: 600 })
}

/** The gzipped bytes of the script files that a browser fetches to hydrate the page and follow one link in place. */
async function scriptBytes(browser, each, isFloor) {
  const server = await ready(each)
  const tab = await browser.newPage()
  const bodies = new Map()
  tab.on('response', (response) => {
    if (response.request().resourceType() === 'script') bodies.set(response.url(), response.body())
  })
  await tab.goto(server.url(PAGE.path))
  await tab.waitForSelector('body[data-hydrated]')
  if (!isFloor) assert(await follow(tab), `${each.label} loaded a document for a link`)
  const sizes = (await Promise.all(bodies.values())).map((body) => gzipSync(body).length)
  await tab.close()
  await server.stop()
  return sizes.reduce((sum, size) => sum + size)
}

export async function script() {
  const all = entrants()
  const sizes = []
  await withBrowser(async (browser) => {
    for (const each of all) sizes.push(await scriptBytes(browser, each, each === all[0]))
  })
  const kB = (bytes) => `${(bytes / 1000).toFixed(1)} kB`
  printTable("The page's script, gzipped", [
    ['', 'all', 'beyond React'],
    ...all.map(({ label }, row) => [label, kB(sizes[row]), row === 0 ? '' : kB(sizes[row] - sizes[0])]),
  ])
}
