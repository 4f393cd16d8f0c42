import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { findProgram, freePort, Process } from './process.ts'

/** A real Redis on a free loopback port. It saves nothing, so it is empty after each start. */
export class RedisServer {
  readonly port: number
  readonly url: string
  readonly #dir = fs.mkdtempSync(path.join(os.tmpdir(), 'espalier-redis-'))
  #process: Process | undefined

  /** Gives a running server. Call `dispose` when it is no longer needed. */
  static async create() {
    if (!findProgram(['redis-server']))
      throw new Error('This test needs `redis-server` on the PATH. On Debian: apt-get install redis-server')
    const server = new RedisServer(await freePort())
    await server.start()
    return server
  }

  private constructor(port: number) {
    this.port = port
    this.url = `redis://127.0.0.1:${port}`
  }

  /** Starts it again, on the same port. */
  async start() {
    if (this.#process) return
    const args = ['--bind', '127.0.0.1', '--port', String(this.port), '--save', '', '--appendonly', 'no']
    const started = (this.#process = new Process('redis-server', args, this.#dir))
    await started.until(() => started.output.includes('Ready to accept connections'))
  }

  async stop() {
    await this.#process?.kill()
    this.#process = undefined
  }

  /** Makes it hang: connections stay open, and nothing answers until `resume`. */
  pause() {
    this.#process?.child.kill('SIGSTOP')
  }

  resume() {
    this.#process?.child.kill('SIGCONT')
  }

  async dispose() {
    await this.stop()
    fs.rmSync(this.#dir, { recursive: true, force: true })
  }
}
