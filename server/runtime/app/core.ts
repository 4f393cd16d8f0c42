import type { BlockList } from 'node:net'
import { H3 } from 'h3'
import type { Logger } from 'pino'
import type { ServerRequest } from 'srvx'
import { loadConfig } from '../config/index.ts'
import type { BaseConfig } from '../config/schema.ts'
import { createLogger } from '../log/index.ts'
import type { DevErrors } from '../request/app-core.ts'
import { acceptLazyRequests } from '../request/globals.ts'
import { Router } from '../routing/router.ts'
import type { RawContext } from '../services/define-service.ts'
import { RunningServices } from '../services/services.ts'
import type { AppSource } from '../table/source.ts'
import { proxyList } from '../transport/address.ts'
import type { Served } from '../transport/dispatch.ts'
import { serveFetch } from '../transport/fetch.ts'
import { Stalls } from '../transport/stalls.ts'
import { Traffic } from '../transport/traffic.ts'
import { checkDependencies } from './probes.ts'

interface CoreOptions {
  config?: object
  services?: Record<string, unknown>
  dev?: DevErrors
}

/** A service's `stop` and an `onStop` hook each get this long, or `server.shutdown_timeout` if that is longer. */
const STOP_STEP_MS = 10_000

/** What the requests of one app share. */
export class Core implements Served {
  readonly config: BaseConfig
  readonly log: Logger
  readonly services: RunningServices
  readonly traffic: Traffic
  readonly h3: H3 = createH3(this)
  readonly stalls: Stalls
  readonly proxies: BlockList | undefined
  readonly dev: DevErrors | undefined
  /** The dev server replaces it after each save. */
  router: Router
  /** Set once a stop has let requests finish. None is taken after that. */
  hasStopped = false

  /** Reads the config. Nothing has started yet. */
  static async create(source: AppSource, options: CoreOptions): Promise<Core> {
    checkDependencies()
    acceptLazyRequests()
    const { config, warnings } = await loadConfig(source, options.config)
    const core = new Core(source, config, options)
    for (const warning of warnings) core.log.warn(warning)
    return core
  }

  private constructor(source: AppSource, config: BaseConfig, options: CoreOptions) {
    this.config = config
    this.log = createLogger(config.logging)
    this.services = new RunningServices(config, this.log, options.services)
    this.traffic = new Traffic(config.server.request_timeout * 1000)
    this.stalls = new Stalls(config.server.send_timeout * 1000)
    this.proxies = proxyList(config.server.trust_proxy)
    this.dev = options.dev
    this.router = new Router(source, config.server)
  }

  get source(): AppSource {
    return this.router.source
  }

  get isStopping(): boolean {
    return this.traffic.closing
  }

  hold(work: Promise<unknown>): void {
    this.traffic.hold(work)
  }

  get context(): RawContext {
    return { services: this.services.instances, config: this.config, log: this.log }
  }

  get drainMs(): number {
    return this.config.server.shutdown_timeout * 1000
  }

  get stopStepMs(): number {
    return Math.max(this.drainMs, STOP_STEP_MS)
  }
}

/** The app as h3 knows it: `event.app`, and `app.h3` for whoever mounts or serves it. */
function createH3(core: Core): H3 {
  // Mounting keeps an app's middleware, and shows it the URL without the prefix.
  const app = new H3({ allowMalformedURL: true }).use(({ req, url }) => serveFetch(core, req, url.href))
  return Object.assign(app, { fetch: (request: ServerRequest) => serveFetch(core, request) })
}
