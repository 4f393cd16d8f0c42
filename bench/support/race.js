import { setTimeout as sleep } from 'node:timers/promises'
import { geometricMean, median, pairedRatio, printTable } from './figures.js'
import { Server } from './server.js'

/** An entrant has a `label`, a `workspace`, its `scenarios` by name, and the number of its `handlers`. */
export async function warm({ workspace, handlers, scenarios }, nodeFlags) {
  const server = await Server.start(workspace, { pinned: true, nodeFlags })
  await server.until(Object.values(scenarios)[0])
  // A server that loads its routes in the background must be done before anything is measured.
  await sleep(handlers)
  for (const scenario of Object.values(scenarios)) await server.check(scenario)
  return server
}

/**
 * Each round has new processes, since one can be lucky with its compiler or its memory for all its life. A process is
 * warmed on every scenario first, so that none is measured with code specialised for it alone. Then the entrants take
 * turns of one second.
 */
export async function race(entrants, names, { rounds, turns }) {
  const times = entrants.map(() => names.map(() => []))
  const peaks = entrants.map(() => [])
  for (let round = 0; round < rounds; round++) {
    const servers = []
    for (const entrant of entrants) {
      servers.push(await warm(entrant))
      for (const name of names) await servers.at(-1).load(entrant.scenarios[name], 1)
    }
    for (const [column, name] of names.entries()) {
      for (let turn = 0; turn < turns * entrants.length; turn++) {
        const row = (turn + round) % entrants.length
        times[row][column].push((await servers[row].load(entrants[row].scenarios[name], 1)).microseconds)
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

export function print(title, names, results) {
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
