import fs from 'node:fs'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { scenarios } from '../apps/shape.js'
import { printTable } from '../support/figures.js'
import { print, race, warm } from '../support/race.js'
import { built } from '../support/workspace.js'

const HANDLERS = 1000
const NAMES = Object.keys(scenarios(HANDLERS)).sort((a, b) => Number(a === '404') - Number(b === '404'))

const entrant = (name, handlers = HANDLERS, options = {}, label = name) => ({
  label,
  handlers,
  scenarios: scenarios(handlers),
  workspace: built(name, handlers, options),
})

export async function requests(settings) {
  const entrants = ['node:http', ...settings.with].map((name) => entrant(name))
  print('Server CPU time a request, as a multiple of node:http', NAMES, await race(entrants, NAMES, settings))
}

export async function stack(settings) {
  const names = ['literal path', 'validated POST']
  const entrants = [
    entrant('node:http'),
    entrant('Fastify', HANDLERS, { stack: true }),
    entrant('Espalier', HANDLERS, { stack: true }),
  ]
  print(
    'With a request id, a log line, security headers and an origin check',
    names,
    await race(entrants, names, settings),
  )
}

export async function size(settings) {
  const names = ['literal path', 'two params']
  const entrants = [100, 10_000].map((handlers) => entrant('Espalier', handlers, {}, `${handlers} routes`))
  print('Espalier at two sizes', names, await race(entrants, names, settings))
}

/** Resident memory also holds garbage that no full collection has yet come for, so only the live heap shows a leak. */
export async function memory() {
  const server = await warm(entrant('Espalier'), [
    '--expose-gc',
    '--import',
    import.meta.resolve('../support/report-heap.js'),
  ])
  const rows = []
  let sent = 0
  for (const goal of [1, 500_000, 1_000_000, 1_500_000, 2_000_000]) {
    while (sent < goal)
      for (const scenario of Object.values(scenarios(HANDLERS))) sent += (await server.load(scenario, 1)).requests
    const resident = server.memory('VmRSS')
    server.child.kill('SIGUSR2')
    await sleep(1000)
    const live = fs.readFileSync(path.join(server.workspace.dir, 'heap.txt'), 'utf8') / 2 ** 20
    rows.push([sent.toLocaleString('en'), `${resident.toFixed(0)} MB`, `${live.toFixed(1)} MB`])
  }
  await server.stop()
  printTable('Memory under mixed load', [['requests so far', 'resident', 'live heap'], ...rows])
}
