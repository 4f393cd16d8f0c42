import fs from 'node:fs'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { scenarios } from '../apps/shape.js'
import { geometricMean, median, pairedRatio, printTable } from '../support/figures.js'
import { Server } from '../support/server.js'
import { built } from '../support/workspace.js'

const HANDLERS = 1000
const NAMES = Object.keys(scenarios(HANDLERS)).sort((a, b) => Number(a === '404') - Number(b === '404'))

async function warm(workspace, handlers, nodeFlags) {
  const server = await Server.start(workspace, { pinned: true, nodeFlags })
  const all = scenarios(handlers)
  await server.until(all['literal path'])
  // A server that loads its routes in the background must be done before anything is measured.
  await sleep(handlers)
  for (const scenario of Object.values(all)) await server.check(scenario)
  return server
}

/**
 * Each round has new processes, since one can be lucky with its compiler or its memory for all its life. A process is
 * warmed on every scenario first, so that none is measured with code specialised for it alone. Then the entrants take
 * turns of one second.
 */
async function race(entrants, names, { rounds, turns }) {
  const times = entrants.map(() => names.map(() => []))
  const peaks = entrants.map(() => [])
  for (let round = 0; round < rounds; round++) {
    const servers = []
    for (const { workspace, handlers } of entrants) {
      servers.push(await warm(workspace, handlers))
      for (const name of names) await servers.at(-1).load(scenarios(handlers)[name], 1)
    }
    for (const [column, name] of names.entries()) {
      for (let turn = 0; turn < turns * entrants.length; turn++) {
        const row = (turn + round) % entrants.length
        times[row][column].push((await servers[row].load(scenarios(entrants[row].handlers)[name], 1)).microseconds)
      }
    }
    for (const [row, server] of servers.entries()) peaks[row].push(server.memory('VmHWM'))
    await Promise.all(servers.map((server) => server.stop()))
  }
  return entrants.map(({ label }, row) => ({
    label,
    microseconds: times[row].map(median),
    ratios: times[row].map((values, column) => pairedRatio(values, times[0][column])),
    peak: median(peaks[row]),
  }))
}

const entrant = (name, handlers = HANDLERS, options = {}, label = name) => ({
  label,
  handlers,
  workspace: built(name, handlers, options),
})

function print(title, names, results) {
  const cells = ({ ratios, microseconds }, row) =>
    ratios.map((ratio, column) => (row === 0 ? `${microseconds[column].toFixed(1)} µs` : ratio.toFixed(2)))
  printTable(title, [
    ['', ...names, 'geometric mean', 'peak memory'],
    ...results.map((result, row) => [
      result.label,
      ...cells(result, row),
      geometricMean(result.ratios).toFixed(2),
      `${result.peak.toFixed(0)} MB`,
    ]),
  ])
}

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
  const server = await warm(built('Espalier', HANDLERS), HANDLERS, [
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
