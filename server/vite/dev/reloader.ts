import fs from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { normalizePath, type ViteDevServer } from 'vite'
import { relativeTo } from '../../manifest/folders.ts'
import type { Manifest } from '../../manifest/index.ts'
import { realPath } from '../../manifest/list.ts'
import { isCodeFile } from '../../manifest/names.ts'
import { ENTRY_PREFIX, SERVER_UPDATE_EVENT } from '../pages.ts'
import type { Project } from '../project.ts'
import type { DevApp, Report } from './app.ts'
import { UPDATE_EVENT, type ErrorReporter } from './errors.ts'
import type { Runner } from './runner.ts'

/** A burst of events, such as a checkout, is one update: it starts when the files have been still for this long. */
const QUIET_MS = 4
/** Restarting a service costs more than waiting, and a slow save would start it from half a file. */
const SERVICE_QUIET_MS = 30
const LONGEST_WAIT_MS = 1000
/** The watcher drops a change that follows another within 50 ms, so each update is checked again after this long. */
const RECHECK_MS = 150

/** Turns the watcher's events into updates of the app, one at a time. */
export class Reloader {
  /** Requests wait for this while there is one. */
  busy: Promise<void> | undefined
  /** Called after each update. */
  onUpdate: (() => void) | undefined
  /** When an update was last asked for. */
  askedAt = 0
  readonly #server: ViteDevServer
  readonly #project: Project
  readonly #runner: Runner
  readonly #app: DevApp
  readonly #reporter: ErrorReporter
  readonly #touched = new Set<string>()
  #applied: Manifest
  #isDue = false
  #needsScan = false
  #recheckScans = false
  #quietAt = 0
  #recheck: NodeJS.Timeout | undefined
  #state: 'new' | 'running' | 'closed' = 'new'

  constructor(server: ViteDevServer, project: Project, runner: Runner, app: DevApp, reporter: ErrorReporter) {
    this.#server = server
    this.#project = project
    this.#runner = runner
    this.#app = app
    this.#reporter = reporter
    this.#applied = project.manifest
  }

  /** Starts the app, if it has not started, and follows its files from then on. */
  start(): void {
    if (this.#state !== 'new') return
    this.#state = 'running'
    const { watcher } = this.#server
    watcher.add(
      this.#scannedDirs()
        .concat(this.#app.configDir)
        .filter((dir) => relativeTo(this.#project.folders.root, dir).startsWith('../')),
    )
    watcher.on('all', (event, file) => this.#onEvent(event, normalizePath(file)))
    // The watcher says nothing of what changed before its first walk reached the file.
    watcher.once('ready', () => this.#lookSoon(true))
    this.schedule(false, 0)
  }

  async close(): Promise<void> {
    this.#state = 'closed'
    clearTimeout(this.#recheck)
    await this.busy
  }

  schedule(scan: boolean, quietMs: number = QUIET_MS): void {
    if (this.#state !== 'running') return
    this.#isDue = true
    this.askedAt = performance.now()
    this.#needsScan ||= scan
    this.#quietAt = Math.max(this.#quietAt, performance.now() + quietMs)
    this.busy ??= this.#work()
  }

  /** Looks for changes that the watcher did not report. */
  check(scan: boolean): void {
    if (this.busy || this.#state !== 'running') return
    if (
      (scan && this.#project.sync() !== this.#applied) ||
      this.#runner.staleFiles().length > 0 ||
      this.#app.hasStaleConfig
    )
      this.schedule(scan, 0)
  }

  #scannedDirs(): string[] {
    const { routes, middleware, services, config, public: publicDir } = this.#project.folders
    return [routes, middleware, services, config, publicDir].map((dir) => this.#project.path(dir))
  }

  #onEvent(event: string, file: string): void {
    const project = this.#project
    const isIn = (dir: string): boolean => `${file}/`.startsWith(`${dir}/`)
    const isScanned = this.#scannedDirs().some(isIn) || file.startsWith(project.path(project.folders.lifecycle))
    // An edit changes no name, so it needs no scan.
    const scan = isScanned && event !== 'change'
    const isConfig = isIn(normalizePath(this.#app.configDir))
    const isRead = this.#runner.hasRead(file) || this.#runner.hasRead(normalizePath(realPath(file) ?? file))
    const mayMend = isScanned
      ? isCodeFile(file)
      : (isCodeFile(file) || file.endsWith('.json')) && (this.#runner.hasFailures || this.#app.isBroken)
    const wasMissed = event.startsWith('add') && this.#runner.misses(file)
    if (!(scan || isConfig || isRead || mayMend || wasMissed)) return

    if (!event.endsWith('Dir')) this.#touched.add(file)
    this.schedule(scan, isConfig || isIn(project.path(project.folders.services)) ? SERVICE_QUIET_MS : QUIET_MS)
  }

  async #work(): Promise<void> {
    do {
      const latest = performance.now() + LONGEST_WAIT_MS
      do await sleep(Math.max(0, this.#quietAt - performance.now()))
      while (performance.now() < Math.min(this.#quietAt, latest))
      if (this.#state !== 'running') break
      await this.#update().catch((error: unknown) => this.#print([error]))
    } while (this.#isDue)

    this.busy = undefined
    this.#lookSoon(false)
  }

  #lookSoon(scan: boolean): void {
    this.#recheckScans ||= scan
    clearTimeout(this.#recheck)
    if (this.#state === 'running') this.#recheck = setTimeout(() => this.#lookAgain(), RECHECK_MS).unref()
  }

  #lookAgain(): void {
    if (this.busy) return
    const scan = this.#recheckScans
    this.#recheckScans = false
    try {
      this.check(scan)
    } catch (error) {
      this.#print([error])
    }
  }

  async #update(): Promise<void> {
    const scan = this.#needsScan
    const touched = [...this.#touched]
    this.#touched.clear()
    this.#isDue = this.#needsScan = false

    const wasBroken = this.#app.isBroken || this.#runner.hasFailures
    const before = this.#app.core
    const changed = await this.#runner.invalidate()
    // The watcher reports a removal late, in case it is half of a save.
    const mayHaveMoved = scan || changed.some((file) => !fs.existsSync(file))
    // Requests are waiting and need no types, so those may be left to the second look, which scans again.
    const moved = mayHaveMoved && this.#project.sync('modules') !== this.#applied
    this.#recheckScans ||= mayHaveMoved
    this.#applied = this.#project.manifest
    const report = await this.#app.update()
    this.#print(report.errors)
    this.onUpdate?.()

    const isFirst = !before && !wasBroken
    if (!isFirst && (moved || changed.length > 0 || wasBroken || before !== this.#app.core))
      this.#announce([...new Set([...changed, ...touched])], moved, report)
  }

  #announce(files: string[], moved: boolean, { started, errors }: Report): void {
    const { config, environments } = this.#server
    const { hot, moduleGraph } = environments.client
    const names = files.map((file) => relativeTo(config.root, file))
    const what = names.length > 2 ? `${names[0]} and ${names.length - 1} more` : names.join(', ') || 'routes'
    if (errors.length === 0)
      config.logger.info(`reloaded ${what}${started.length > 0 ? `; restarted ${started.join(', ')}` : ''}`, {
        timestamp: true,
      })

    // A page's entry names its layouts, which may have come or gone.
    for (const [id, node] of moved ? moduleGraph.idToModuleMap : [])
      if (id.startsWith(ENTRY_PREFIX)) moduleGraph.invalidateModule(node)
    hot.send(UPDATE_EVENT)
    // Fast Refresh covers browser code. After any other change, a page's data may be out of date.
    const isBrowserCode = (file: string): boolean =>
      [...(moduleGraph.getModulesByFile(file) ?? [])].some((node) => node.id !== null)
    if (errors.length === 0 && (moved || !files.every(isBrowserCode))) hot.send(SERVER_UPDATE_EVENT)
  }

  #print(errors: unknown[]): void {
    for (const error of errors) this.#server.config.logger.error(this.#reporter.text(error), { timestamp: true })
  }
}
