import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { createServer, type RunnableDevEnvironment } from 'vite'
import { onTestFinished } from 'vitest'
import { ask, type Init, type Result } from './client.ts'
import { freePort, Process, Server, type Env } from './process.ts'

export { cleanEnv, freePort, Process, Server, type Env } from './process.ts'

export const REPO = fileURLToPath(new URL('../..', import.meta.url))
export const MODES = ['in-process', 'dev', 'build'] as const

export type Files = Record<string, string | Uint8Array>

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
