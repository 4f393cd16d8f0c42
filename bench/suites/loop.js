import { setTimeout as sleep } from 'node:timers/promises'
import { scenarios } from '../apps/shape.js'
import { duration, median, pairedRatio, printTable } from '../support/figures.js'
import { Server } from '../support/server.js'
import { TSC, Workspace } from '../support/workspace.js'

const HANDLERS = 1000
const CLIENT_CALLS = 100
const SAVES = 5
const first = scenarios(HANDLERS)['literal path']

async function timed(work) {
  const started = performance.now()
  await work()
  return performance.now() - started
}

async function toFirstAnswer(workspace, options) {
  let server
  const ms = await timed(async () => (server = await Server.start(workspace, options)).until(first))
  return { server, ms }
}

async function oneRound(workspace, round) {
  const { contender } = workspace
  const build = workspace.time(contender.build)
  const production = await toFirstAnswer(workspace)
  await production.server.stop()

  const { server, ms } = await toFirstAnswer(workspace, { dev: true })
  const save = async (name, answer) => {
    // Watchers drop a change that follows another closely.
    await sleep(1000)
    return timed(() => (workspace.write(contender.route(name, answer)), server.until({ path: `/${name}`, answer })))
  }
  const [added, edited] = [[], []]
  for (let i = 0; i < SAVES; i++) {
    added.push(await save(`new-${round}-${i}`, { version: 1 }))
    edited.push(await save(`new-${round}-${i}`, { version: 2 }))
  }
  await server.stop('SIGTERM')
  return {
    'dev start to first answer': ms,
    'save to new answer': median(edited),
    'new file to first answer': median(added),
    build,
    "built server's start to first answer": production.ms,
  }
}

const row = (label, peer, theirs, ours) => [
  label,
  `${peer} ${duration(median(theirs))}`,
  duration(median(ours)),
  pairedRatio(ours, theirs).toFixed(2),
]
const HEAD = ['', 'peer', 'Espalier', 'ratio']

export async function loop({ rounds }) {
  const workspaces = ['Nitro', 'Espalier'].map((name) => new Workspace(name, (contender) => contender.files(HANDLERS)))
  const [theirs, ours] = [[], []]
  for (let round = 0; round < rounds; round++) {
    theirs.push(await oneRound(workspaces[0], round))
    ours.push(await oneRound(workspaces[1], round))
  }
  const pick = (results, label) => results.map((result) => result[label])
  printTable('The loop, at 1,000 routes', [
    HEAD,
    ...Object.keys(ours[0]).map((label) => row(label, 'Nitro', pick(theirs, label), pick(ours, label))),
  ])
}

export function types({ rounds }) {
  const workspaces = ['Hono', 'Espalier'].map(
    (name) => new Workspace(name, (contender) => contender.typedFiles(HANDLERS, CLIENT_CALLS)),
  )
  workspaces[1].time(['node_modules/espalier/bin/espalier.js', 'sync'])
  const [theirs, ours] = [[], []]
  for (let round = 0; round < rounds; round++) {
    theirs.push(workspaces[0].time([TSC, '--noEmit']))
    ours.push(workspaces[1].time([TSC, '--noEmit']))
  }
  printTable('Type checking, at 1,000 routes', [
    HEAD,
    row('`tsc` with 100 client calls', "Hono's client", theirs, ours),
  ])
}
