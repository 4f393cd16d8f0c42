import { spawn, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import net from 'node:net'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { stripVTControlCharacters } from 'node:util'
import { send, type Init } from './client.ts'

export type Env = Record<string, string>

/** The first file of one of these names in `folders` or, after those, on the PATH. */
export function findProgram(names: string[], folders: string[] = []): string | undefined {
  return [...folders, ...(process.env.PATH ?? '').split(path.delimiter)]
    .flatMap((folder) => names.map((name) => path.join(folder, name)))
    .find((file) => fs.existsSync(file))
}

/** This process's variables, without those that would steer the app under test. */
export function cleanEnv(extra: Env = {}) {
  const steering = /^(NODE_ENV|HOST|PORT|APP_.*|VITEST.*|TEST|MODE|DEV|PROD|SSR|BASE_URL|FORCE_COLOR)$/
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([key]) => !steering.test(key))),
    NO_COLOR: '1',
    ...extra,
  }
}

export async function freePort(): Promise<number> {
  const probe = net.createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address() as net.AddressInfo
  await once(probe.close(), 'close')
  return port
}

/** A child process, with all that it has printed. */
export class Process {
  output = ''
  stdout = ''
  readonly child: ChildProcess
  /** The exit code, or the signal that ended it. */
  readonly exited: Promise<number | string>

  constructor(command: string, args: string[], cwd: string, env: Env = {}) {
    this.child = spawn(command, args, { cwd, env: cleanEnv(env), stdio: ['ignore', 'pipe', 'pipe'] })
    this.child.stdout!.setEncoding('utf8').on('data', (text) => (this.stdout += text))
    for (const stream of [this.child.stdout!, this.child.stderr!]) {
      stream.setEncoding('utf8').on('data', (text) => (this.output += stripVTControlCharacters(text)))
    }
    this.exited = once(this.child, 'close').then(([code, signal]) => code ?? signal)
  }

  async finished() {
    return { status: await this.exited, output: this.output, stdout: this.stdout }
  }

  /** Waits for a condition, and throws with the output if the process ends first. */
  async until(holds: () => unknown) {
    while (!(await holds())) {
      if (this.child.exitCode !== null || this.child.signalCode !== null)
        throw new Error(`${path.basename(this.child.spawnfile)} ended early:\n${(await this.finished()).output}`)
      await sleep(20)
    }
  }

  kill(signal: NodeJS.Signals = 'SIGKILL') {
    this.child.kill(signal)
    return this.exited
  }
}

export class Server extends Process {
  readonly port: number
  readonly url: string

  constructor(port: number, args: string[], cwd: string, env: Env = {}, command = process.execPath) {
    super(command, args, cwd, { PORT: String(port), ...env })
    this.port = port
    this.url = `http://127.0.0.1:${port}`
  }

  send = (line: string, init?: Init) => send(this.url, line, init)

  /** Vite opens and closes the port before it listens, so this waits for an answer: Node's own, to a request with no host. */
  async ready() {
    const answers = () =>
      new Promise((resolve) => {
        const socket = net.connect(this.port, '127.0.0.1')
        socket
          .on('data', () => resolve(socket.destroy()))
          .on('error', () => {})
          .on('close', () => resolve(false))
        socket.write('GET / HTTP/1.1\r\n\r\n')
      })
    await this.until(answers)
    return this
  }
}
