import assert from 'node:assert/strict'
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import http from 'node:http'
import net from 'node:net'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { promisify } from 'node:util'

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
  /** With `pinned`, it has the first core to itself, and the load comes from the second. */
  static async start(workspace, { dev = false, pinned = false, nodeFlags = [] } = {}) {
    const port = await freePort()
    const command = [
      ...(pinned ? ['taskset', '-c', '0'] : []),
      process.execPath,
      ...nodeFlags,
      ...workspace.contender[dev ? 'dev' : 'start'],
    ]
    const env = { ...process.env, PORT: String(port), HOST: '127.0.0.1', NODE_ENV: dev ? 'development' : 'production' }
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

  /** Asks until the answer is the expected one. */
  async until({ path, answer }) {
    for (const end = performance.now() + 60_000; performance.now() < end; await sleep(2)) {
      if ((await this.request({ path }).catch(() => undefined))?.text === JSON.stringify(answer)) return
    }
    throw new Error(`${this.workspace.name} never answered ${path}`)
  }

  /** A contender that skipped the work would look quick, so each must answer, and refuse, alike. */
  async check(scenario) {
    const where = `${this.workspace.name} at ${scenario.path}`
    const { status, headers, text } = await this.request(scenario)
    assert.equal(status, scenario.status, where)
    if (scenario.answer && status !== 304 && !headers['content-encoding'])
      assert.deepEqual(JSON.parse(text), scenario.answer, where)
    for (const [name, value] of Object.entries(scenario.answerHeaders ?? {})) assert.equal(headers[name], value, where)
    if (scenario.refused)
      assert.equal((await this.request({ ...scenario, ...scenario.refused })).status, scenario.refused.status, where)
  }

  /** Sends load with wrk. Gives the number of requests, and the server's CPU time for each in microseconds. */
  async load({ path: target, method = 'GET', headers = {}, body, status }, seconds) {
    const script = path.join(this.workspace.dir, 'request.lua')
    fs.writeFileSync(script, `wrk.method = "${method}"\n${body ? `wrk.body = [[${body}]]` : ''}`)
    const flags = Object.entries(headers).flatMap(([name, value]) => ['-H', `${name}: ${value}`])
    const before = this.#cpuMicroseconds()
    const { stdout } = await promisify(execFile)('taskset', [
      '-c',
      '1',
      'wrk',
      '-t1',
      `-c${CONNECTIONS}`,
      `-d${seconds}s`,
      '-s',
      script,
      ...flags,
      `http://127.0.0.1:${this.port}${target}`,
    ])
    const requests = Number(/(\d+) requests in/.exec(stdout)[1])
    assert.equal(Number(/Non-2xx or 3xx responses: (\d+)/.exec(stdout)?.[1] ?? 0), status < 400 ? 0 : requests, stdout)
    return { requests, microseconds: (this.#cpuMicroseconds() - before) / requests }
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
    const fields = fs.readFileSync(`/proc/${this.child.pid}/stat`, 'utf8').split(') ')[1].split(' ')
    return (Number(fields[11]) + Number(fields[12])) * 10_000
  }
}
