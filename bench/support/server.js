import assert from 'node:assert/strict'
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import http from 'node:http'
import net from 'node:net'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { promisify } from 'node:util'
import { ENV, runtimePath } from './workspace.js'

const CONNECTIONS = 50
const running = new Set()
process.on('exit', () => running.forEach((server) => server.signal()))
process.on('SIGINT', () => process.exit(130))

async function freePort() {
  const probe = net.createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address()
  await once(probe.close(), 'close')
  return port
}

/** A contender's process, on loopback. */
export class Server {
  #nanoseconds = new Map()

  /** With `pinned`, it has the first core to itself, and the load comes from the second. */
  static async start(workspace, { dev = false, pinned = false, flags = [] } = {}) {
    const port = await freePort()
    const { runtime } = workspace.contender
    const command = [
      ...(pinned ? ['taskset', '-c', '0'] : []),
      runtime ? runtimePath(runtime) : process.execPath,
      ...flags,
      ...workspace.contender[dev ? 'dev' : 'start'],
    ]
    const env = { ...ENV, PORT: String(port), HOST: '127.0.0.1', NODE_ENV: dev ? 'development' : 'production' }
    return new Server(
      workspace,
      port,
      spawn(command[0], command.slice(1), { cwd: workspace.dir, env, stdio: 'ignore', detached: true }),
    )
  }

  constructor(workspace, port, child) {
    Object.assign(this, { workspace, port, child, exited: once(child, 'exit') })
    running.add(this)
  }

  url(target) {
    return `http://127.0.0.1:${this.port}${target}`
  }

  request({ path, method, headers, body }) {
    return new Promise((resolve, reject) => {
      const options = {
        host: '127.0.0.1',
        port: this.port,
        path,
        method,
        headers,
        agent: false,
        signal: AbortSignal.timeout(60_000),
      }
      const read = async (response) => ({
        status: response.statusCode,
        headers: response.headers,
        text: Buffer.concat(await response.toArray()).toString(),
      })
      http
        .request(options, (response) => resolve(read(response)))
        .on('error', reject)
        .end(body)
    })
  }

  /** Asks until there is an answer, and it is the expected one if that is given. */
  async until({ path, answer }) {
    for (const end = performance.now() + 60_000; performance.now() < end; await sleep(2)) {
      const response = await this.request({ path }).catch(() => undefined)
      if (response && (!answer || response.text === JSON.stringify(answer))) return
      if (this.child.exitCode !== null) break
    }
    throw new Error(`${this.workspace.name} never answered ${path}, in ${this.workspace.dir}`)
  }

  /** A contender that skipped the work would look quick, so each must answer, and refuse, alike. */
  async check(scenario) {
    const where = `${this.workspace.name} at ${scenario.path}`
    const { status, headers, text } = await this.request(scenario)
    assert.equal(status, scenario.status, where)
    if (scenario.answer && status !== 304 && !headers['content-encoding'])
      assert.deepEqual(JSON.parse(text), scenario.answer, where)
    for (const [name, value] of Object.entries(scenario.answerHeaders ?? {})) assert.equal(headers[name], value, where)
    if (scenario.type) assert.equal(headers['content-type'].split(';')[0], scenario.type, where)
    for (const part of scenario.holds ?? []) assert(text.includes(part), `${where} lacks ${part.slice(0, 80)}`)
    if (!scenario.refused) return
    const refusal =
      (scenario.refused.status === 400 && this.workspace.contender.invalidStatus) || scenario.refused.status
    assert.equal((await this.request({ ...scenario, ...scenario.refused })).status, refusal, where)
  }

  /** Sends load until the server has worked for `ms`. Gives the number of requests, and its CPU time for each. */
  async load({ path: target, method = 'GET', headers = {}, body, status, connections = CONNECTIONS }, ms) {
    const script = path.join(this.workspace.dir, 'request.lua')
    fs.writeFileSync(script, `wrk.method = "${method}"\n${body ? `wrk.body = [[${body}]]` : ''}`)
    const flags = Object.entries(headers).flatMap(([name, value]) => ['-H', `${name}: ${value}`])
    const args = ['-c', '1', 'wrk', '-t1', `-c${connections}`, '-d60s', '-s', script, ...flags, this.url(target)]
    const before = this.#cpuMicroseconds()
    const wrk = promisify(execFile)('taskset', args)
    // wrk counts in whole seconds, but reports when it is interrupted, which it expects once its thread has started.
    while (wrk.child.exitCode === null && fs.readdirSync(`/proc/${wrk.child.pid}/task`).length < 2) await sleep(5)
    // Counted in the server's own time, a warm-up does as much on a busy machine as on a quiet one.
    for (let left = ms; left > 10 && wrk.child.exitCode === null; left = ms - (this.#cpuMicroseconds() - before) / 1000)
      await sleep(left)
    wrk.child.kill('SIGINT')
    const { stdout } = await wrk
    const requests = Number(/(\d+) requests in/.exec(stdout)[1])
    assert(requests > 0, `${this.workspace.name} answered nothing in ${ms} ms`)
    assert.equal(Number(/Non-2xx or 3xx responses: (\d+)/.exec(stdout)?.[1] ?? 0), status < 400 ? 0 : requests, stdout)
    return { requests, microseconds: (this.#cpuMicroseconds() - before) / requests }
  }

  /** Waits until the process has all but stopped working. */
  async idle() {
    for (let before = -Infinity; this.#cpuMicroseconds() - before > 5000; await sleep(200))
      before = this.#cpuMicroseconds()
  }

  /** In megabytes: `VmHWM` is the peak of resident memory, and `VmRSS` the present. */
  memory(field) {
    return (
      Number(new RegExp(`${field}:\\s*(\\d+)`).exec(fs.readFileSync(`/proc/${this.child.pid}/status`, 'utf8'))[1]) /
      1024
    )
  }

  /** Signals the process group that this one leads, since a dev server may have children. */
  signal(name = 'SIGKILL') {
    if (running.delete(this) && this.child.exitCode === null) process.kill(-this.child.pid, name)
  }

  async stop(name) {
    this.signal(name)
    await this.exited
  }

  /** User and system time of all threads, so the garbage collector's and the kernel's share count. */
  #cpuMicroseconds() {
    const tasks = `/proc/${this.child.pid}/task`
    for (const id of fs.readdirSync(tasks)) {
      try {
        this.#nanoseconds.set(id, Number.parseInt(fs.readFileSync(`${tasks}/${id}/schedstat`, 'utf8')))
      } catch (error) {
        // A thread that has ended keeps its last count.
        if (error.code !== 'ENOENT' && error.code !== 'ESRCH') throw error
      }
    }
    return [...this.#nanoseconds.values()].reduce((sum, time) => sum + time) / 1000
  }
}
