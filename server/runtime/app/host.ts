import { H3 } from 'h3'
import type { Logger } from 'pino'
import type { ServerRequest } from 'srvx'
import { loadConfig } from '../config/index.ts'
import type { BaseConfig } from '../config/schema.ts'
import { serveFetch } from '../http/fetch.ts'
import { copyRequest } from '../http/request.ts'
import { Traffic } from '../http/traffic.ts'
import { proxyList } from '../http/trust-proxy.ts'
import { createLogger } from '../log/index.ts'
import { Router } from '../routing/router.ts'
import type { RawContext } from './define-service.ts'
import { RunningServices } from './services.ts'
import type { AppSource } from './source.ts'

/** What only the dev server may tell a client about a failure. */
export interface DevErrors {
  message(thrown: unknown): string
  details(thrown: unknown): object
  /** The error page, where the client is a browser. */
  page(thrown: unknown, accept: string | null): string | undefined
}

interface HostOptions {
  config?: object
  services?: Record<string, unknown>
  dev?: DevErrors
}

/** A service's `stop` and an `onStop` hook each get this long, or `server.shutdown_timeout` if that is longer. */
const STOP_STEP_MS = 10_000

/** What the requests of one app share. */
export class Host {
  readonly config: BaseConfig
  readonly log: Logger
  readonly services: RunningServices
  readonly traffic: Traffic
  readonly h3: H3 = createH3(this)
  readonly trustProxy: string[] | undefined
  readonly dev: DevErrors | undefined
  /** The dev server replaces it after each save. */
  router: Router

  /** Reads the config. Nothing has started yet. */
  static async create(source: AppSource, options: HostOptions): Promise<Host> {
    const { config, warnings } = await loadConfig(source, options.config)
    const host = new Host(source, config, options)
    for (const warning of warnings) host.log.warn(warning)
    return host
  }

  private constructor(source: AppSource, config: BaseConfig, options: HostOptions) {
    this.config = config
    this.log = createLogger(config.logging)
    this.services = new RunningServices(config, this.log, options.services)
    this.traffic = new Traffic(config.server.request_timeout * 1000)
    this.trustProxy = proxyList(config.server.trust_proxy)
    this.dev = options.dev
    this.router = new Router(source, config.server)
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
function createH3(host: Host): H3 {
  // Mounting keeps an app's middleware, and shows it the URL without the prefix.
  const app = new H3({ allowMalformedURL: true }).use(({ req, url }) =>
    serveFetch(host, copyRequest(req, { url: url.href })),
  )
  return Object.assign(app, { fetch: (request: ServerRequest) => serveFetch(host, request) })
}
