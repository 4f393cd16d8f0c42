import fs from 'node:fs'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Recorder } from '../../inspect/recorder.ts'
import { GENERATED } from '../../manifest/folders.ts'
import { refusal } from '../../manifest/problem.ts'
import { Core } from '../../runtime/app/core.ts'
import { Router } from '../../runtime/routing/router.ts'
import { loadHooks, runOnStart, runOnStop, type Hooks } from '../../runtime/services/lifecycle.ts'
import { loadServiceGraph, type ServiceNode } from '../../runtime/services/service-graph.ts'
import type { AppSource } from '../../runtime/table/source.ts'
import type { RouteTable } from '../../runtime/table/table.ts'
import { isSame } from '../../shared/is-same.ts'
import type { Project } from '../project.ts'
import { runRouterModule } from '../table.ts'
import type { ErrorReporter } from './errors.ts'
import { GaveUp, PATIENCE_MS, POLL_MS, type Patience } from './patience.ts'
import type { Runner } from './runner.ts'
import { signatureOf } from './signature.ts'

/** What one update did, for the terminal. */
export interface Report {
  started: string[]
  errors: unknown[]
}

/** The app under the dev server. It lives outside the module runner, so its services outlast the code around them. */
export class DevApp {
  /** Undefined while the config cannot be read. */
  core: Core | undefined
  /** What the router was last built from. */
  source: AppSource | undefined
  /** Why no request can be served, if that is so. */
  failure: unknown
  /** Set when the dev server is closing. */
  isClosing = false
  readonly #project: Project
  readonly #runner: Runner
  readonly #patience: Patience
  readonly #reporter: ErrorReporter
  readonly #recorder: Recorder
  readonly #pageTags: AppSource['pageTags']
  /** What the config was read from: the files' signatures, and the modules themselves. */
  #configInputs: unknown[] = []
  /** The table of `router.ts`, and the one that it was written from. */
  #routed: { scanned: RouteTable; run: RouteTable } | undefined
  /** The hooks whose `onStart` has run. */
  #hooks: Hooks | undefined
  #gaveUp = false

  constructor(
    project: Project,
    runner: Runner,
    patience: Patience,
    reporter: ErrorReporter,
    recorder: Recorder,
    pageTags: AppSource['pageTags'],
  ) {
    this.#project = project
    this.#runner = runner
    this.#patience = patience
    this.#reporter = reporter
    this.#recorder = recorder
    this.#pageTags = pageTags
  }

  get isBroken(): boolean {
    return this.failure !== undefined || (this.core?.services.states().some(({ error }) => error) ?? false)
  }

  get configDir(): string {
    return path.resolve(process.env.APP_CONFIG_DIR || this.#project.path(this.#project.folders.config))
  }

  get hasStaleConfig(): boolean {
    return this.#configSignature() !== this.#configInputs[0]
  }

  /** Brings the app in line with its files, and restarts only what differs. It never throws. */
  async update(): Promise<Report> {
    this.failure = undefined
    this.#gaveUp = false
    try {
      const { table, problems } = this.#project.manifest
      const core = await this.#configured(this.#sourceOf(table))
      if (problems.length > 0) throw refusal(problems)

      if (this.#routed?.scanned !== table)
        this.#routed = { scanned: table, run: runRouterModule(this.#project.path(`${GENERATED}/router.ts`)) }
      const source = this.#sourceOf(this.#routed.run)
      this.source = source
      const load = this.#recorder.loaderOf(source.table, source.load)
      core.router = new Router({ ...source, load }, core.config.server, this.#recorder.observerOf(source.table))
      const hooks = await loadHooks(source)
      const nodes = await loadServices(source)
      if (core.services.matches(nodes) && this.#hooks && isSameHooks(hooks, this.#hooks))
        return { started: [], errors: [] }
      return await this.#restart(core, nodes, hooks)
    } catch (error) {
      this.failure = error ?? new Error('The app failed to start')
      return { started: [], errors: [this.failure] }
    }
  }

  /** Gives false if anything was cut short or failed. */
  async stop(): Promise<boolean> {
    const { core } = this
    this.core = undefined
    if (!core) return !this.#gaveUp
    core.traffic.closing = true
    return this.#wind(core, [])
  }

  #sourceOf(table: RouteTable): AppSource {
    return { table, load: this.#runner.load, mode: 'dev', pageTags: this.#pageTags, ...this.#project.places }
  }

  async #configured(source: AppSource): Promise<Core> {
    const signature = this.#configSignature()
    const { configSchema, configLoad } = source.table
    const modules = (): Promise<unknown[]> =>
      Promise.all([configSchema, configLoad].map(async (file) => file && source.load(file).catch(asInput)))
    if (this.core && isSame([signature, ...(await modules())], this.#configInputs)) return this.core

    await this.stop()
    this.#configInputs = [signature]
    // The modules are first loaded in here, after `.env` has filled the variables that they may read.
    this.core = await Core.create(this.#withWatchedLoader(source), { dev: this.#reporter })
    this.#configInputs = [signature, ...(await modules())]
    return this.core
  }

  /** The function in `config/load.ts` may wait for a secrets store that never answers. */
  #withWatchedLoader(source: AppSource): AppSource {
    const load: AppSource['load'] = async (file) => {
      const module = await source.load(file)
      const loader = module.default
      if (file !== source.table.configLoad || typeof loader !== 'function') return module
      return {
        ...module,
        default: (...args: unknown[]) => this.#patience.watch(file, Promise.resolve(loader(...args))),
      }
    }
    return { ...source, load }
  }

  #configSignature(): string {
    const dir = this.configDir
    const names = fs.existsSync(dir) ? fs.readdirSync(dir).filter((name) => /^[^.].*\.(?:ya?ml|json)$/.test(name)) : []
    return names.map((name) => `${name} ${signatureOf(path.join(dir, name))}`).join('\n')
  }

  async #restart(core: Core, nodes: ServiceNode[], hooks: Hooks): Promise<Report> {
    await this.#wind(core, nodes)
    const running = (): string[] =>
      core.services.states().flatMap(({ name, state }) => (state === 'running' ? name : []))
    const kept = running()
    const starting = this.#start(core, nodes, hooks)
    if (await this.#isGivenUp(core, starting)) {
      await this.stop()
      this.#gaveUp = true
      // Whatever still comes up belongs to no app.
      void starting.catch(() => {}).then(() => core.services.stop(core.stopStepMs))
      throw new Error('Gave up on a start that had not finished.')
    }
    const errors = await starting
    return { started: running().filter((name) => !kept.includes(name)), errors }
  }

  async #start(core: Core, nodes: ServiceNode[], hooks: Hooks): Promise<unknown[]> {
    const errors = await core.services.start(nodes, true)
    try {
      if (core === this.core) await runOnStart(hooks, core.context)
      if (core === this.core) this.#hooks = hooks
    } catch (error) {
      // A hook that only tripped over a failed service must not take the other routes down with it.
      if (errors.length === 0) throw error
    }
    return errors
  }

  async #isGivenUp(core: Core, starting: Promise<unknown>): Promise<boolean> {
    const ended = Promise.allSettled([starting]).then(() => true)
    const endsWithin = (ms: number): Promise<boolean> => Promise.race([ended, sleep(ms, false, { ref: false })])
    if (await endsWithin(PATIENCE_MS)) return false

    const pending = core.services.states().flatMap(({ name, state }) => (state === 'stopped' ? name : []))
    core.log.warn(`Still starting: ${pending.join(', ') || 'onStart'}. Requests are waiting.`)
    const { services, lifecycle, configSchema, configLoad } = this.#project.manifest.table
    const files = [...services.map(({ file }) => file), lifecycle, configSchema, configLoad].flatMap(
      (file) => file ?? [],
    )
    while (!this.isClosing && !this.hasStaleConfig && !this.#runner.isAnyStale(files))
      if (await endsWithin(POLL_MS)) return false
    return true
  }

  /** The steps of a stop, for all services but those in `keep`. */
  async #wind(core: Core, keep: ServiceNode[]): Promise<boolean> {
    const hooks = this.#hooks
    this.#hooks = undefined
    const finished = await core.traffic.drain(core.drainMs)
    const hooksRan = !hooks || (await runOnStop(hooks, core.context, core.stopStepMs))
    return (await core.services.stop(core.stopStepMs, keep)) && finished && hooksRan
  }
}

/** A config module that fails is an input like any other, which differs each time. */
function asInput(error: unknown): unknown[] {
  if (error instanceof GaveUp) throw error
  return [error]
}

/** A module that was given up on is no failed service: those that are running stay as they are. */
async function loadServices({ table, load }: AppSource): Promise<ServiceNode[]> {
  let gaveUp: GaveUp | undefined
  const nodes = await loadServiceGraph(table.services, async (file) => {
    if (gaveUp) throw gaveUp
    return load(file).catch((error: unknown) => {
      if (error instanceof GaveUp) gaveUp = error
      throw error
    })
  })
  if (gaveUp) throw gaveUp
  return nodes
}

function isSameHooks(a: Hooks, b: Hooks): boolean {
  return isSame(a.onStart, b.onStart) && isSame(a.onStop, b.onStop)
}
