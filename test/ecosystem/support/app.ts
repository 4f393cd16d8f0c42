import fs from 'node:fs'
import path from 'node:path'
import { afterAll, beforeAll, inject, onTestFailed } from 'vitest'
import { removeFolder, tempFolder } from '../../cli/create/support.ts'
import { run } from '../../support/npm.ts'
import { freePort, Server, type Env } from '../../support/process.ts'

export type Mode = 'dev' | 'dist' | 'in-process'

const OFFLINE = { DO_NOT_TRACK: '1', BETTER_AUTH_TELEMETRY: '0', AWS_EC2_METADATA_DISABLED: 'true' }
const BINS = {
  vite: 'vite/bin/vite.js',
  espalier: 'espalier/bin/espalier.js',
  tsc: 'typescript/bin/tsc',
  'drizzle-kit': 'drizzle-kit/bin.cjs',
}

/** One of the installed apps. Make it at the top of a test file. */
export class InstalledApp {
  readonly dir: string
  /** A folder with nothing installed in or above it. The built app is moved here. */
  readonly elsewhere = tempFolder()
  readonly #home = inject('installed')
  readonly #modules: string
  #built: Promise<void> | undefined

  constructor(folder: string, installedIn = 'apps') {
    this.dir = path.join(this.#home, folder)
    this.#modules = path.join(this.#home, installedIn, 'node_modules')
    afterAll(() => removeFolder(this.elsewhere))
  }

  /** Runs a package's command, and throws unless it succeeds. */
  run = (bin: keyof typeof BINS, ...args: string[]) => run(this.dir, process.execPath, [this.#bin(bin), ...args])

  async typecheck() {
    await this.run('espalier', 'sync')
    return this.run('tsc', '--noEmit')
  }

  /** Builds as a new app's script does, once. */
  build() {
    return (this.#built ??= (async () => {
      await this.run('vite', 'build')
      await this.run('espalier', 'check')
      fs.renameSync(path.join(this.dir, 'dist'), path.join(this.elsewhere, 'dist'))
    })())
  }

  /** Serves the app for the tests of the enclosing `describe`. `env` is given the URL that it will have. */
  serve(mode: Mode, env: (url: string) => Env | Promise<Env> = () => ({})) {
    const servers: Server[] = []
    const away = `${this.#home}-away`
    const start = async (mode: Mode, own: Env) => {
      const port = await freePort()
      const args = {
        dev: [this.#bin('vite')],
        dist: ['dist/server/index.js'],
        'in-process': [this.#bin('espalier'), 'run', 'serve.ts'],
      }[mode]
      const all = { ...OFFLINE, ...(await env(`http://127.0.0.1:${port}`)), ...own }
      servers.push(new Server(port, args, mode === 'dist' ? this.elsewhere : this.dir, all))
      return servers.at(-1)!.ready()
    }

    beforeAll(async () => {
      if (mode === 'dist') {
        await this.build()
        // So that no path or link in `dist/` can lead back to the sources or the packages.
        fs.renameSync(this.#home, away)
      }
      await start(mode, {})
    })
    afterAll(async () => {
      await Promise.all(servers.map((server) => server.kill()))
      if (fs.existsSync(away)) fs.renameSync(away, this.#home)
    })

    return {
      /** One more process of the same app. It is the built one, since Vite allows a project one dev server. */
      another: (own: Env = {}) => this.build().then(() => start('dist', own)),
      /** The first process. What it prints from here on is shown if the current test fails. */
      server() {
        const [server] = servers
        const seen = server.output.length
        onTestFailed(() => console.error(server.output.slice(seen)))
        return server
      },
    }
  }

  #bin(name: keyof typeof BINS) {
    return path.join(this.#modules, BINS[name])
  }
}
