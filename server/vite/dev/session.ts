import type { IncomingMessage, Server, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import type { ViteDevServer } from 'vite'
import { Recorder } from '../../inspect/recorder.ts'
import { RequestLog } from '../../inspect/request-log.ts'
import { REQUESTS_EVENT } from '../../inspect/shell.ts'
import { relativeTo } from '../../manifest/folders.ts'
import type { Core } from '../../runtime/app/core.ts'
import { pathOfTarget } from '../../runtime/request/target.ts'
import { serveNode } from '../../runtime/transport/node.ts'
import { responseOn, serveUpgrade, whenFree } from '../../runtime/transport/upgrade.ts'
import type { Project } from '../project.ts'
import { DevApp } from './app.ts'
import { ErrorReporter } from './errors.ts'
import { devPageTags } from './page-tags.ts'
import { Patience, PATIENCE_MS } from './patience.ts'
import { Reloader } from './reloader.ts'
import { Runner } from './runner.ts'

/** A service that is slow to start does not keep the port closed for longer than this. Requests wait for it instead. */
const START_WAIT_MS = 5000

/** One Vite server's app, from its start to its stop. A restart of Vite makes another. */
export class Session {
  readonly runner: Runner
  readonly app: DevApp
  readonly reloader: Reloader
  readonly requests: RequestLog
  readonly #project: Project
  readonly #reporter: ErrorReporter
  readonly #patience: Patience
  #delay: Promise<void> | undefined
  #closing: Promise<boolean> | undefined

  constructor(server: ViteDevServer, project: Project) {
    const { client, ssr } = server.environments
    this.#project = project
    this.#reporter = new ErrorReporter(project)
    this.requests = new RequestLog(() => client.hot.send(REQUESTS_EVENT))
    const recorder = new Recorder(this.requests, (error) => this.#reporter.details(error).at)
    this.#patience = new Patience({
      isCompiling: () => this.runner.isCompiling,
      isWanted: (since) => this.#isWanted(since),
      onLate: (file) => server.config.logger.warn(this.#lateText(file), { timestamp: true }),
    })
    this.runner = new Runner(project, ssr, this.#patience)
    this.app = new DevApp(project, this.runner, this.#patience, this.#reporter, recorder, (page) =>
      devPageTags(client, page),
    )
    this.reloader = new Reloader(server, project, this.runner, this.app, this.#reporter)
  }

  async start(): Promise<void> {
    this.reloader.start()
    const started = this.reloader.busy
    await Promise.race([started, sleep(START_WAIT_MS, undefined, { ref: false })])
  }

  /** Resolves when no update is under way. */
  async settled(): Promise<void> {
    this.reloader.start()
    // The watcher may never report the removal of the short-lived file that got the tree refused.
    if (this.#project.manifest.problems.length > 0) this.reloader.check(true)
    while (this.reloader.busy) await this.reloader.busy
  }

  request(req: IncomingMessage, res: ServerResponse): Promise<void> {
    return this.#withCore(
      req,
      () => res,
      (core) => serveNode(core, req, res),
    )
  }

  upgrade(server: Server, req: IncomingMessage, socket: Socket, head: Buffer): void {
    const serve = (core: Core): void => serveUpgrade(core, server, req, socket, head)
    whenFree(socket, () => void this.#withCore(req, () => responseOn(req, socket), serve))
  }

  /** Closes as the build does on a signal: it first goes on serving for `server.shutdown_delay`, with health DOWN. */
  closeAfterDelay(): Promise<boolean> {
    const { core } = this.app
    const delay = core?.config.server.shutdown_delay ?? 0
    if (core && delay > 0 && !this.reloader.busy && !this.#patience.isAnyLate) {
      core.traffic.closing = true
      this.#delay = sleep(delay * 1000)
    }
    return this.close()
  }

  /** Gives false if anything was cut short or failed. */
  async close(): Promise<boolean> {
    // Vite answers SIGTERM too, and must not cut the delay short.
    if (this.#delay) await this.#delay
    return (this.#closing ??= (async () => {
      this.app.isClosing = true
      await this.reloader.close()
      const clean = await this.app.stop()
      await this.runner.close()
      return clean
    })())
  }

  #isWanted(since: number): boolean {
    // The watcher may have dropped the save.
    if (this.runner.staleFiles().length > 0 || this.app.hasStaleConfig) this.reloader.schedule(false)
    return this.app.isClosing || this.reloader.askedAt > since
  }

  #lateText(file: string): string {
    const stuck = this.runner.noteStuck(file)
    const inner = stuck && relativeTo(this.#project.folders.root, stuck)
    const cause = !inner
      ? 'Its function has not returned'
      : `A top-level await${inner === file ? '' : ` in ${inner}`} is still waiting`
    return `${file} has not finished loading after ${PATIENCE_MS / 1000} s. ${cause}. Save a change to try again.`
  }

  async #withCore(req: IncomingMessage, response: () => ServerResponse, serve: (core: Core) => void): Promise<void> {
    // Checking again here leaves no tick between the check and the request's start in which a restart could begin.
    do await this.settled()
    while (this.reloader.busy)

    const { core, failure } = this.app
    if (this.#closing) response().writeHead(503, { 'retry-after': '1', connection: 'close' }).end()
    else if (core && failure === undefined) serve(core)
    else {
      const logged = this.requests.begin(req.method!, pathOfTarget(req.url!))
      logged.note = 'The app could not start, so no file saw this request.'
      this.#reporter.send(req, response(), failure)
      this.requests.end(logged, 500)
    }
  }
}
