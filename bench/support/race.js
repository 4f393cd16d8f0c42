import { scenarios as apiScenarios } from '../apps/shape.js'
import { geometricMean, median, pairedRatio, printTable } from './figures.js'
import { Server } from './server.js'
import { settings } from './settings.js'
import { Workspace } from './workspace.js'

/** An entrant has a `label`, a built `workspace`, and its `scenarios` by name. */
export function entrant(contender, handlers, { label = contender.name, scenarios, ...options } = {}) {
  const workspace = new Workspace(contender, contender.files(handlers, options)).built()
  return { label, workspace, scenarios: scenarios ?? apiScenarios(handlers) }
}

/** Starts an entrant's server, and checks its answers. */
export async function ready({ workspace, scenarios }, flags) {
  const server = await Server.start(workspace, { pinned: true, flags })
  await server.until({ path: Object.values(scenarios)[0].path })
  for (const scenario of Object.values(scenarios)) await server.check(scenario)
  // A server that loads its routes in the background must be done before anything is measured.
  await server.idle()
  return server
}

/**
 * Each round has new processes, since one can be lucky with its compiler or its memory for all its life. A process is
 * warmed on every scenario first, so that none is measured with code specialised for it alone. Then the entrants take
 * short turns, so that those of a pair are close in time.
 */
export async function race(title, entrants, names, { warmMs = 1500, turnMs = 250 } = {}) {
  if (settings.check) {
    for (const each of entrants) await (await ready(each)).stop()
    return console.log(`These answer alike: ${entrants.map(({ label }) => label).join('; ')}`)
  }
  const times = entrants.map(() => names.map(() => []))
  const peaks = entrants.map(() => [])
  for (let round = 0; round < settings.rounds; round++) {
    const servers = await Promise.all(entrants.map((each) => ready(each)))
    for (const [row, server] of servers.entries())
      for (const name of names) await server.load(entrants[row].scenarios[name], warmMs)
    for (const [column, name] of names.entries()) {
      for (let turn = 0; turn < settings.turns * entrants.length; turn++) {
        const row = (turn + round) % entrants.length
        times[row][column].push((await servers[row].load(entrants[row].scenarios[name], turnMs)).microseconds)
      }
    }
    for (const [row, server] of servers.entries()) peaks[row].push(server.memory('VmHWM'))
    await Promise.all(servers.map((server) => server.stop()))
  }

  const hasMean = names.length > 1
  const cells = (row) => {
    const ratios = times[row].map((values, column) => pairedRatio(values, times[0][column]))
    return [
      ...ratios.map((ratio, column) => (row === 0 ? `${median(times[0][column]).toFixed(1)} µs` : ratio.toFixed(2))),
      ...(hasMean ? [geometricMean(ratios).toFixed(2)] : []),
      `${median(peaks[row]).toFixed(0)} MB`,
    ]
  }
  printTable(title, [
    ['', ...names, ...(hasMean ? ['geometric mean'] : []), 'peak memory'],
    ...entrants.map(({ label }, row) => [label, ...cells(row)]),
  ])
}
