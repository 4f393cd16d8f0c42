import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { BENCH, REPO } from './contenders.js'
import { settings } from './settings.js'

export const TSC = path.join(REPO, 'node_modules/typescript/bin/tsc')
export const runtimePath = (name) => path.join(BENCH, 'node_modules/.bin', name)
export const ENV = { ...process.env, DO_NOT_TRACK: '1', NEXT_TELEMETRY_DISABLED: '1' }

if (settings.keep) fs.mkdirSync(settings.keep, { recursive: true })
const home = fs.realpathSync(settings.keep ?? fs.mkdtempSync(path.join(os.tmpdir(), 'espalier-bench-')))
if (!settings.keep) process.on('exit', () => fs.rmSync(home, { recursive: true, force: true }))

const hashOf = (parts) => parts.reduce((hash, part) => hash.update(part), createHash('sha1')).digest('hex')

/** Changes with all that a build is made from, apart from the app's own files. */
function versionOf({ checkout }) {
  const lib = checkout ? fs.readdirSync(path.join(checkout, 'lib'), { recursive: true, encoding: 'utf8' }) : []
  const files = ['package-lock.json', ...lib.filter((file) => file.endsWith('.js')).map((file) => `lib/${file}`)]
  return hashOf(files.sort().map((file) => fs.readFileSync(path.join(checkout ?? BENCH, file))))
}

/** One contender's app, on disk. The same app has the same folder, so it is written and built once. */
export class Workspace {
  constructor(contender, files) {
    this.name = contender.name
    this.contender = contender
    const id = hashOf([JSON.stringify(files), contender.checkout ?? versionOf(contender)]).slice(0, 8)
    this.dir = path.join(home, `${this.name.split(/\W/)[0].toLowerCase()}-${id}`)
    this.#once('written', id, () => {
      fs.rmSync(this.dir, { recursive: true, force: true })
      this.write({ 'package.json': '{ "name": "bench", "type": "module" }', ...files })
      this.#install()
    })
  }

  write(files) {
    for (const [file, text] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(this.dir, file)), { recursive: true })
      fs.writeFileSync(path.join(this.dir, file), text)
    }
  }

  built() {
    if (this.contender.build) this.#once('built', versionOf(this.contender), () => this.time(this.contender.build))
    return this
  }

  /** Runs a tool to its end, and gives how many milliseconds that took. The peers' tools do not run on Node 20. */
  time(args) {
    const started = performance.now()
    const { status, stdout, stderr } = spawnSync(runtimePath('node'), args, {
      cwd: this.dir,
      env: ENV,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      timeout: 600_000,
    })
    if (status !== 0) throw new Error(`${this.name}: ${args.join(' ')} failed:\n${`${stdout}${stderr}`.slice(-3000)}`)
    return performance.now() - started
  }

  #install() {
    const [from, to] = [this.contender.checkout ?? BENCH, this.dir].map((dir) => path.join(dir, 'node_modules'))
    if (this.contender.checkout || !this.contender.build) return fs.symlinkSync(from, to)
    // Nitro's dev server and Next's build need a real node_modules inside the app. Hard links need one file system.
    if (spawnSync('cp', ['-al', from, to]).status !== 0)
      fs.cpSync(from, to, { recursive: true, verbatimSymlinks: true })
  }

  #once(step, version, work) {
    const stamp = path.join(this.dir, `.${step}`)
    if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === version) return
    fs.rmSync(stamp, { force: true })
    work()
    fs.writeFileSync(stamp, version)
  }
}
