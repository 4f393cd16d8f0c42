import path from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { normalizePath, type DevEnvironment } from 'vite'
import {
  createDefaultImportMeta,
  createNodeImportMeta,
  ESModulesEvaluator,
  ModuleRunner,
  type EvaluatedModuleNode,
} from 'vite/module-runner'
import { realPath } from '../../manifest/list.ts'
import { messageOf } from '../../runtime/errors/module-error.ts'
import type { Load, Module } from '../../runtime/table/table.ts'
import { inTurns } from '../../runtime/table/turns.ts'
import type { Project } from '../project.ts'
import { GaveUp, type Patience } from './patience.ts'
import { signatureOf } from './signature.ts'
import { fetchIn, forgetUnresolved, UNCHANGED, type Invoke } from './vite-private.ts'

const isPending = (node?: EvaluatedModuleNode): boolean => node?.promise !== undefined && !node.evaluated

/**
 * Runs the app's modules, and runs one again only when its file, or a file that it imports, is no longer the one it read.
 * The watcher says when to look and nothing more: it drops, repeats and delays events, and a service must not restart
 * for any of that.
 */
export class Runner {
  readonly #project: Project
  readonly #environment: DevEnvironment
  readonly #runner: ModuleRunner
  readonly #patience: Patience
  /** Each file as it was when Vite read it. */
  readonly #signatures = new Map<string, string>()
  readonly #failed = new Set<EvaluatedModuleNode>()
  /** The message of each load that has failed since the last `invalidate`. */
  readonly #failures = new Set<string>()
  readonly #stuck = new Set<EvaluatedModuleNode>()
  readonly #marked = new Set<string>()
  readonly #fetching = new Set<Promise<unknown>>()

  constructor(project: Project, environment: DevEnvironment, patience: Patience) {
    this.#patience = patience
    this.#project = project
    this.#environment = environment
    const evaluator = new ESModulesEvaluator()
    evaluator.runExternalModule = inTurns(evaluator.runExternalModule.bind(evaluator))
    this.#runner = new ModuleRunner(
      {
        transport: { invoke: (payload) => this.#invoke(payload) },
        hmr: false,
        // Node's version starts a loader thread, which slows every import, so it waits until `resolve` is called.
        createImportMeta: (file) => ({
          ...createDefaultImportMeta(file),
          main: false,
          resolve: (specifier, parent) => createNodeImportMeta(file).resolve(specifier, parent),
        }),
        // Node's own source map support keeps every version of every module for good.
        sourcemapInterceptor: 'prepareStackTrace',
      },
      evaluator,
    )
  }

  get hasFailures(): boolean {
    return this.#failures.size > 0
  }

  get isCompiling(): boolean {
    return this.#fetching.size > 0
  }

  readonly load: Load = async (file) => {
    try {
      const url = file.startsWith('../') || path.isAbsolute(file) ? this.#project.path(file) : `/${file}`
      return await this.#patience.watch(file, this.#runner.import<Module>(url))
    } catch (error) {
      // `invalidate` sees to what is still loading.
      if (error instanceof GaveUp) throw error
      this.#failures.add(messageOf(error))
      for (const node of this.#runner.evaluatedModules.idToModuleMap.values())
        node.promise?.catch(() => this.#failed.add(node))
      throw error
    }
  }

  /** Vite is about to read this file. */
  willRead(file: string): void {
    // A file that is read again as another module, with a query, is still stale for the first.
    if (path.isAbsolute(file) && !this.#signatures.has(file)) this.#signatures.set(file, signatureOf(file))
  }

  hasRead(file: string): boolean {
    return this.#signatures.has(file)
  }

  /** For a module that is stale though its own file is not, such as one with an `import.meta.glob`. */
  mark(file: string): void {
    this.#marked.add(file)
  }

  staleFiles(): string[] {
    const changed = [...this.#signatures].filter(([file, signature]) => signatureOf(file) !== signature)
    return [...changed.map(([file]) => file), ...this.#marked]
  }

  /** Whether any of these files of the app's, or a module that one imports, has changed. */
  isAnyStale(files: string[]): boolean {
    const paths = files.map((file) => this.#realPathOf(file))
    return [...this.#withImporters(this.staleFiles())].some((node) => paths.includes(node.file))
  }

  /** The innermost module that this file's load is waiting for. If it still is, the next `invalidate` forgets it. */
  noteStuck(file: string): string | undefined {
    const { evaluatedModules } = this.#runner
    const chain = new Set([...(evaluatedModules.getModulesByFile(this.#realPathOf(file)) ?? [])].filter(isPending))
    for (const node of chain) {
      const next = [...node.imports].map((id) => evaluatedModules.getModuleById(id)).findLast(isPending)
      if (next) chain.add(next)
      this.#stuck.add(node)
    }
    return [...chain].at(-1)?.file.replace(/^file:.*/, (url) => fileURLToPath(url))
  }

  /** What the app got from importing this file, with whatever query. */
  defaultExportsOf(file: string): unknown[] {
    const nodes = this.#runner.evaluatedModules.getModulesByFile(file) ?? []
    return [...nodes].map((node) => (node.exports as { default?: unknown } | undefined)?.default)
  }

  /** Whether a load has failed with an error that names this file. */
  misses(file: string): boolean {
    return [...this.#failures].some((message) => message.includes(path.basename(file)))
  }

  /** Forgets the modules of changed files, all that import them, and all that failed. Gives the changed files. */
  async invalidate(): Promise<string[]> {
    // A module that is on its way in has no edges yet.
    while (this.#fetching.size > 0) await Promise.allSettled(this.#fetching).then(() => setImmediate())

    const { evaluatedModules } = this.#runner
    const graph = this.#environment.moduleGraph
    const files = this.staleFiles()
    const stale = this.#withImporters(files, [...this.#failed, ...[...this.#stuck].filter(isPending)])

    // Where a file is gone, an import may now mean another one, so importers are resolved afresh too.
    for (const file of [...files, ...[...stale].map((node) => node.file)]) {
      graph.onFileChange(file)
      this.#signatures.delete(file)
    }
    for (const node of stale) evaluatedModules.invalidateModule(node)
    const staleFiles = new Set([...stale].map((node) => node.file))
    this.#patience.outdate((file) => staleFiles.has(this.#realPathOf(file)))
    this.#failures.clear()
    this.#failed.clear()
    this.#stuck.clear()
    this.#marked.clear()
    return files
  }

  close(): Promise<void> {
    return this.#runner.close()
  }

  #realPathOf(file: string): string {
    return normalizePath(realPath(this.#project.path(file)) ?? this.#project.path(file))
  }

  #withImporters(files: string[], more: Iterable<EvaluatedModuleNode> = []): Set<EvaluatedModuleNode> {
    const { evaluatedModules } = this.#runner
    const nodes = new Set([...more, ...files.flatMap((file) => [...(evaluatedModules.getModulesByFile(file) ?? [])])])
    for (const node of nodes) {
      for (const id of node.importers) {
        const importer = evaluatedModules.getModuleById(id)
        if (importer?.imports.has(node.id)) nodes.add(importer)
      }
    }
    return nodes
  }

  /** Vite's graph would have the runner drop a module on every watcher event. Here only `invalidate` does. */
  async #invoke(payload: Parameters<Invoke>[0]): ReturnType<Invoke> {
    const asked = fetchIn(payload)
    if (asked?.isCached) return UNCHANGED

    const fetching = this.#environment.hot.handleInvoke(payload)
    this.#fetching.add(fetching)
    const response = await fetching.finally(() => this.#fetching.delete(fetching))
    if ('error' in response && asked) forgetUnresolved(this.#environment.moduleGraph, asked.url)
    const result =
      'result' in response ? (response.result as { invalidate?: boolean; file?: string | null }) : undefined
    if (result?.invalidate) result.invalidate = false
    if (result?.file) this.willRead(result.file)
    return response
  }
}
