import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import type { H3 } from 'h3'
import type { BaseConfig } from '../config/schema.ts'
import { pathOfTarget } from '../request/target.ts'
import { preload } from '../routing/preload.ts'
import { loadHooks, runOnStart, runOnStop, toHooks, type Hooks } from '../services/lifecycle.ts'
import { loadServiceGraph } from '../services/service-graph.ts'
import { describeTable, type AppManifest } from '../table/manifest.ts'
import type { AppSource } from '../table/source.ts'
import { serveFetch } from '../transport/fetch.ts'
import { Listener, nodeHandlersOf, type NodeHandlers } from '../transport/listener.ts'
import { Core } from './core.ts'

/** `createApp()`'s options, without their types. */
export interface RawAppOptions {
  config?: object
  services?: Record<string, unknown>
  onStart?: unknown
  onStop?: unknown
}

const OPTIONS = ['config', 'services', 'onStart', 'onStop']

/** `createApp()`, for one app's source. */
export async function createApplication(source: AppSource, options: RawAppOptions = {}): Promise<Application> {
  checkOptions(source, options)
  return startApplication(source, await Core.create(source, options), options)
}

/** Starts the services and runs `onStart`. A failure stops what had started. */
export async function startApplication(
  source: AppSource,
  core: Core,
  options: RawAppOptions = {},
): Promise<Application> {
  const [own, extra] = [await loadHooks(source), toHooks(options, 'createApp()')]
  const hooks = { onStart: [...own.onStart, ...extra.onStart], onStop: [...own.onStop, ...extra.onStop] }
  try {
    const failures = await core.services.start(await loadServiceGraph(source.table.services, source.load), false)
    if (failures.length > 0)
      throw failures.length === 1
        ? failures[0]
        : new AggregateError(failures, failures.map(({ message }) => message).join('\n'))
    await runOnStart(hooks, core.context)
  } catch (error) {
    await core.services.stop(core.stopStepMs)
    throw error
  }
  return new Application(source, core, hooks)
}

function checkOptions({ table }: AppSource, options: RawAppOptions): void {
  const unknown = Object.keys(options).find((key) => !OPTIONS.includes(key))
  if (unknown) throw new TypeError(`createApp() has no option "${unknown}". Its options are: ${OPTIONS.join(', ')}.`)
  const names = table.services.map(({ name }) => name)
  const missing = Object.keys(options.services ?? {}).find((name) => !names.includes(name))
  if (missing)
    throw new TypeError(
      `createApp() cannot replace "${missing}", which is no service. The services are: ${names.join(', ') || 'none'}.`,
    )
}

/** A started app. Its methods are bound, so that `app.fetch` can be handed to a host. */
export class Application {
  readonly name: string
  readonly config: BaseConfig
  readonly services: Record<string, unknown>
  readonly h3: H3
  readonly #source: AppSource
  readonly #core: Core
  readonly #hooks: Hooks
  #manifest: AppManifest | undefined
  #listening: Promise<{ url: string; listener: Listener }> | undefined
  #stopping: Promise<boolean> | undefined

  constructor(source: AppSource, core: Core, hooks: Hooks) {
    this.name = core.config.name
    this.config = core.config
    this.services = core.services.instances
    this.h3 = core.h3
    this.#source = source
    this.#core = core
    this.#hooks = hooks
  }

  get manifest(): AppManifest {
    return (this.#manifest ??= describeTable(this.#source.table))
  }

  readonly fetch = (request: Request): Promise<Response> => serveFetch(this.#core, request)

  readonly request = async (input: string | URL | Request, init?: RequestInit): Promise<Response> => {
    const isPath = typeof input === 'string' && !URL.canParse(input)
    const target = isPath && !input.startsWith('/') ? `/${input}` : input
    const request = new Request(isPath ? `http://localhost${target as string}` : target, {
      duplex: 'half',
      ...init,
    } as RequestInit)
    // A URL resolves dot segments, and a socket would not have.
    const path = isPath ? pathOfTarget(target as string) : ''
    return serveFetch(this.#core, request, request.url, /\\|\/(?:\.|%2e){1,2}(?:\/|$)/i.test(path) ? path : undefined)
  }

  readonly listen = async (): Promise<{ url: string }> => {
    if (this.#stopping) throw new Error('The app has stopped. Create another with createApp().')
    this.#listening ??= this.#listen().catch((error: unknown) => {
      this.#listening = undefined
      throw error
    })
    return { url: (await this.#listening).url }
  }

  readonly runUntil = async (signal: AbortSignal): Promise<void> => {
    try {
      if (!signal.aborted) await this.listen()
      if (!signal.aborted) await once(signal, 'abort')
    } finally {
      await this.stop()
    }
  }

  readonly stop = async (): Promise<void> => {
    await this.stopForExit()
  }

  /** Stops, if that has not begun, and gives the exit code: 1 if anything was cut short or failed. No public API. */
  async stopForExit(): Promise<0 | 1> {
    return (await (this.#stopping ??= this.#stop())) ? 0 : 1
  }

  /** For `vite preview`, which brings its own server. No public API. */
  get nodeHandlers(): NodeHandlers {
    return nodeHandlersOf(this.#core)
  }

  async #listen(): Promise<{ url: string; listener: Listener }> {
    const { log, config } = this.#core
    const listener = new Listener(this.#core)
    const url = await listener.listen(config.server.host, config.server.port)
    log.info({ url }, `${this.name} is listening on ${url}${this.#source.base ?? ''}`)
    if (this.#source.mode === 'build') void this.#preload()
    return { url, listener }
  }

  async #preload(): Promise<void> {
    for await (const err of preload(this.#source, () => this.#stopping !== undefined))
      this.#core.log.error({ err }, (err as Error).message)
  }

  async #stop(): Promise<boolean> {
    const core = this.#core
    core.traffic.closing = true
    const listener = (await this.#listening?.catch(() => undefined))?.listener
    const { shutdown_delay: delay, shutdown_timeout: timeout } = core.config.server
    if (delay > 0) await sleep(delay * 1000)

    const drain = (): Promise<boolean> => core.traffic.drain(core.drainMs)
    const finished = await (listener ? listener.close(drain, core.drainMs) : drain())
    core.hasStopped = true
    if (!finished)
      core.log.warn(`Requests were cut short: they had not finished after server.shutdown_timeout (${timeout} s)`)

    const hooksRan = await runOnStop(this.#hooks, core.context, core.stopStepMs)
    const servicesStopped = await core.services.stop(core.stopStepMs)
    return finished && hooksRan && servicesStopped
  }
}
