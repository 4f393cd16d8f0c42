import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { bare } from '../apps/bare.js'
import { espalier } from '../apps/espalier.js'
import { fastify } from '../apps/fastify.js'
import { hono } from '../apps/hono.js'
import { nitro } from '../apps/nitro.js'

const CONTENDERS = { 'node:http': bare, Fastify: fastify, Hono: hono, Nitro: nitro, Espalier: espalier }
const BENCH = fileURLToPath(new URL('..', import.meta.url))
export const REPO = path.dirname(path.resolve(BENCH))
export const TSC = path.join(REPO, 'node_modules/typescript/bin/tsc')

const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'espalier-bench-')))
process.on('exit', () => fs.rmSync(home, { recursive: true, force: true }))

/** One contender's app, on disk. */
export class Workspace {
  constructor(name, filesOf) {
    this.name = name
    this.contender = CONTENDERS[name]
    this.dir = fs.mkdtempSync(path.join(home, 'app-'))
    this.write({ 'package.json': '{ "name": "bench", "type": "module" }', ...filesOf(this.contender) })
    const packages = path.join(name === 'Espalier' ? REPO : BENCH, 'node_modules')
    // Nitro's dev server needs a real node_modules inside its app.
    if (name === 'Nitro')
      fs.cpSync(packages, path.join(this.dir, 'node_modules'), { recursive: true, verbatimSymlinks: true })
    else fs.symlinkSync(packages, path.join(this.dir, 'node_modules'))
  }

  write(files) {
    for (const [file, text] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(this.dir, file)), { recursive: true })
      fs.writeFileSync(path.join(this.dir, file), text)
    }
  }

  /** Runs Node to its end, and gives how many milliseconds that took. */
  time(args) {
    const started = performance.now()
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: this.dir,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      timeout: 600_000,
    })
    if (status !== 0) throw new Error(`${this.name}: ${args.join(' ')} failed:\n${`${stdout}${stderr}`.slice(-3000)}`)
    return performance.now() - started
  }
}

export function built(name, handlers, options) {
  const workspace = new Workspace(name, (contender) => contender.files(handlers, options))
  if (workspace.contender.build) workspace.time(workspace.contender.build)
  return workspace
}
