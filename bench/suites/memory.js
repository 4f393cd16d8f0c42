import fs from 'node:fs'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { WIRE_TYPE } from '../../lib/shared/wire.js'
import { HANDLERS, scenarios } from '../apps/shape.js'
import { espalierPage } from '../pages/espalier.js'
import { PAGE } from '../pages/shape.js'
import { ours } from '../support/contenders.js'
import { printTable } from '../support/figures.js'
import { entrant, ready } from '../support/race.js'
import { settings } from '../support/settings.js'

const FLAGS = ['--expose-gc', '--import', import.meta.resolve('../support/report-heap.js')]
const STAGES = 4
const STAGE_MS = 3000

const STREAMED = { ...PAGE, path: '/trees/streamed', connections: 50, answerHeaders: { 'x-accel-buffering': 'no' } }

/** What the router asks for, of a whole page and of a streamed one. */
async function navigations(server) {
  const token = /"token":"([^"]+)"/.exec((await server.request(PAGE)).text)[1]
  const headers = { accept: `text/html,${WIRE_TYPE};v=${token},*/*;q=0.8` }
  return [PAGE, STREAMED].map((page) => ({ ...page, headers, holds: ['"name":"Tree 99"'], type: WIRE_TYPE }))
}

const LOADS = {
  'API requests': () => Object.values(scenarios(HANDLERS)),
  'streamed pages': () => [{ ...STREAMED, holds: [PAGE.holds[0]] }],
  navigations,
}

async function liveHeap(server) {
  const file = path.join(server.workspace.dir, 'heap.txt')
  fs.writeFileSync(file, '')
  await server.idle()
  server.child.kill('SIGUSR2')
  while (fs.statSync(file).size === 0) await sleep(20)
  return fs.readFileSync(file, 'utf8') / 2 ** 20
}

/**
 * Resident memory also holds garbage that no full collection has yet come for, so only the live heap shows a leak.
 * Each burst of load ends by dropping its connections, so some streams are cut short.
 */
export async function memory() {
  const server = await ready(entrant(ours(espalierPage), HANDLERS, { scenarios: { page: PAGE } }), FLAGS)
  const rows = []
  for (const [label, scenariosOf] of Object.entries(LOADS)) {
    const mix = await scenariosOf(server)
    for (const scenario of mix) await server.check(scenario)
    for (let stage = 0, sent = 0; stage < STAGES && !settings.check; stage++) {
      for (const scenario of mix) sent += (await server.load(scenario, STAGE_MS / mix.length)).requests
      const resident = server.memory('VmRSS')
      const live = await liveHeap(server)
      rows.push([label, sent.toLocaleString('en'), `${resident.toFixed(0)} MB`, `${live.toFixed(1)} MB`])
    }
  }
  await server.stop()
  if (!settings.check) printTable('Memory under load', [['', 'so far', 'resident', 'live heap'], ...rows])
}
