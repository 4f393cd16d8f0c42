import { spawn, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import net from 'node:net'
import os from 'node:os'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { stripVTControlCharacters } from 'node:util'
import { createServer, type RunnableDevEnvironment } from 'vite'
import { onTestFinished } from 'vitest'
import { ask, send, type Init, type Result } from './client.ts'

export const REPO = fileURLToPath(new URL('../..', import.meta.url))
export const MODES = ['in-process', 'dev', 'build'] as const

export type Files = Record<string, string | Uint8Array>
export type Env = Record<string, string>

const BINS = {
  vite: 'node_modules/vite/bin/vite.js',
  vitest: 'node_modules/vitest/vitest.mjs',
  tsc: 'node_modules/typescript/bin/tsc',
  espalier: 'node_modules/espalier/bin/espalier.js',
}

const BASE: Files = {
  'package.json': '{ "name": "sample", "private": true, "type": "module" }',
  'tsconfig.json': '{ "extends": "espalier/tsconfig.json" }',
  'vite.config.ts': "import { espalier } from 'espalier/vite'\nexport default { plugins: [espalier()] }\n",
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

  kill(signal: NodeJS.Signals = 'SIGKILL') {
    this.child.kill(signal)
    return this.exited
  }
}

export class Server extends Process {
  readonly port: number
  readonly url: string

  constructor(port: number, args: string[], cwd: string, env: Env = {}) {
    super(process.execPath, args, cwd, { PORT: String(port), ...env })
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
    while (!(await answers())) {
      if (this.child.exitCode !== null || this.child.signalCode !== null)
        throw new Error(`The server did not start:\n${(await this.finished()).output}`)
      await sleep(20)
    }
    return this
  }
}

/** An app in a temporary folder, with this repository's built package and its dependencies linked in. */
export class Fixture {
  readonly home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'espalier-test-')))
  readonly dir: string
  readonly #cleanups: (() => unknown)[] = []

  constructor(files: Files, folder = 'app') {
    this.dir = path.join(this.home, folder)
    this.write({ ...BASE, ...files })
    fs.mkdirSync(this.path('node_modules'), { recursive: true })
    for (const name of fs.readdirSync(path.join(REPO, 'node_modules')).filter((name) => !name.startsWith('.'))) {
      if (!fs.existsSync(this.path(`node_modules/${name}`)))
        fs.symlinkSync(
          fs.realpathSync(path.join(REPO, 'node_modules', name)),
          this.path(`node_modules/${name}`),
          'junction',
        )
    }
  }

  path = (file: string) => path.join(this.dir, file)
  read = (file: string) => fs.readFileSync(this.path(file), 'utf8')
  remove = (file: string) => fs.rmSync(this.path(file), { recursive: true })

  write(files: Files) {
    for (const [file, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(file)), { recursive: true })
      fs.writeFileSync(this.path(file), content)
    }
  }

  /** Runs Node in the app's folder, to its end. */
  node(args: string[], env?: Env) {
    return this.#own(new Process(process.execPath, args, this.dir, env)).finished()
  }

  /** Runs a package's command, to its end. */
  run(bin: keyof typeof BINS, args: string[] = [], env?: Env) {
    return this.node([BINS[bin], ...args], env)
  }

  /** Like `run`, but throws unless the command succeeds. Gives its standard output. */
  async ok(bin: keyof typeof BINS, args: string[] = [], env?: Env) {
    const { status, output, stdout } = await this.run(bin, args, env)
    if (status !== 0) throw new Error(`${bin} ${args.join(' ')} ended with ${status}:\n${output}`)
    return stdout
  }

  async build(env?: Env) {
    await this.ok('vite', ['build'], env)
    return this
  }

  async listen(args: (port: number) => string[], env?: Env, cwd = this.dir) {
    const port = await freePort()
    return this.#own(new Server(port, args(port), cwd, env)).ready()
  }

  dev = (env?: Env) => this.listen(() => [BINS.vite], env)
  preview = (env?: Env) =>
    this.listen((port) => [BINS.vite, 'preview', '--host', '127.0.0.1', '--port', String(port)], env)
  /** Runs what `build` made. */
  start = (env?: Env) => this.listen(() => ['dist/server/index.js'], env)

  /** The app in this process, through Vite, as a test of the app's own would have it. */
  async inProcess(options: object = { config: { logging: { level: 'silent' } } }) {
    const vite = await createServer({
      root: this.dir,
      logLevel: 'silent',
      server: { middlewareMode: true, ws: false, watch: null },
    })
    this.#cleanups.push(() => vite.close())
    const { createApp } = await (vite.environments.ssr as RunnableDevEnvironment).runner.import(
      'virtual:espalier/app.ts',
    )
    const app = await createApp(options)
    this.#cleanups.push(() => app.stop())
    return app
  }

  /** One way to send requests, whichever mode serves them. */
  async serve(mode: (typeof MODES)[number]): Promise<(line: string, init?: Init) => Promise<Result>> {
    if (mode !== 'in-process') return (await (mode === 'dev' ? this.dev() : (await this.build()).start())).send
    const app = await this.inProcess()
    return (line, init) => ask(app, line, init)
  }

  async dispose() {
    for (const cleanup of this.#cleanups.toReversed()) await cleanup()
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 3 })
  }

  #own<T extends Process>(child: T) {
    this.#cleanups.push(() => child.kill())
    return child
  }
}

/** A fixture that is removed when the current test ends. For a whole suite, use the class with `afterAll`. */
export function fixture(files: Files, folder?: string) {
  const made = new Fixture(files, folder)
  onTestFinished(() => made.dispose())
  return made
}
