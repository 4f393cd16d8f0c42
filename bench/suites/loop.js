import fs from 'node:fs'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { espalier } from '../apps/espalier.js'
import { hono } from '../apps/hono.js'
import { nitro } from '../apps/nitro.js'
import { HANDLERS, scenarios } from '../apps/shape.js'
import { typedPages } from '../pages/espalier.js'
import { checkouts } from '../support/contenders.js'
import { duration, median, pairedRatio, printTable } from '../support/figures.js'
import { Server } from '../support/server.js'
import { settings } from '../support/settings.js'
import { TSC, Workspace } from '../support/workspace.js'

const CALLS = 100
const SAVES = 4
const STARTS = 5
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

async function builtStart(workspace) {
  const { server, ms } = await toFirstAnswer(workspace)
  await server.stop()
  return ms
}

async function oneRound(workspace) {
  const { contender, dir } = workspace
  fs.rmSync(path.join(dir, 'routes/added'), { recursive: true, force: true })
  fs.mkdirSync(path.join(dir, 'routes/added'))
  const build = workspace.time(contender.build)
  const starts = []
  for (let i = 0; i < STARTS; i++) starts.push(await builtStart(workspace))

  const { server, ms } = await toFirstAnswer(workspace, { dev: true })
  const save = async (name, answer) => {
    // Watchers drop a change that follows another closely.
    await Promise.all([sleep(500), server.idle()])
    return timed(() => (workspace.write(contender.route(name, answer)), server.until({ path: `/${name}`, answer })))
  }
  const [added, edited] = [[], []]
  for (let i = 0; i < SAVES; i++) {
    added.push(await save(`added/new-${i}`, { version: 1 }))
    edited.push(await save(`added/new-${i}`, { version: 2 }))
  }
  await server.stop('SIGTERM')
  return {
    'dev start to first answer': ms,
    'save to new answer': median(edited),
    'new file to first answer': median(added),
    build,
    "built server's start to first answer": median(starts),
  }
}

/** The first workspace is the peer's. `measure` gives milliseconds by label. */
async function compare(title, workspaces, measure) {
  const results = workspaces.map(() => [])
  for (let round = 0; round < (settings.check ? 1 : settings.rounds); round++)
    for (const [column, workspace] of workspaces.entries()) results[column].push(await measure(workspace))
  if (settings.check) return
  const row = (label) => {
    const [theirs, ...others] = results.map((rounds) => rounds.map((result) => result[label]))
    const cells = others.flatMap((times) => [duration(median(times)), pairedRatio(times, theirs).toFixed(2)])
    return [label, duration(median(theirs)), ...cells]
  }
  const [peer, ...others] = workspaces.map(({ name }) => name)
  printTable(title, [['', peer, ...others.flatMap((name) => [name, 'ratio'])], ...Object.keys(results[0][0]).map(row)])
}

export function loop() {
  // The extra file gives these a folder of their own, since the rounds change them.
  const workspaces = [nitro, ...checkouts(espalier)].map(
    (contender) => new Workspace(contender, { ...contender.files(HANDLERS), '.loop': '' }),
  )
  return compare('The loop, at 1,000 routes', workspaces, oneRound)
}

export function types() {
  const files = { ...espalier.typedFiles(HANDLERS, CALLS), ...typedPages(CALLS) }
  const workspaces = checkouts(espalier).map((contender) => new Workspace(contender, files))
  for (const workspace of workspaces) workspace.time(['node_modules/espalier/bin/espalier.js', 'sync'])
  const peer = new Workspace(hono, hono.typedFiles(HANDLERS, CALLS))
  return compare('Type checking, at 1,000 routes', [peer, ...workspaces], (workspace) => ({
    '`tsc` with 100 client calls': workspace.time([TSC, '--noEmit']),
  }))
}
