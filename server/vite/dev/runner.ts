import path from 'node:path'
import { setImmediate } from 'node:timers/promises'
import type { DevEnvironment, EnvironmentModuleGraph } from 'vite'
import { createNodeImportMeta, ModuleRunner, type EvaluatedModuleNode } from 'vite/module-runner'
import type { Load } from '../../runtime/routing/table.ts'
import type { Project } from '../project.ts'
import { signatureOf } from './signature.ts'

type Invoke = DevEnvironment['hot']['handleInvoke']

/**
 * Runs the app's modules, and runs one again only when its file, or a file that it imports, is no longer the one it read.
 * The watcher says when to look and nothing more: it drops, repeats and delays events, and a service must not restart
 * for any of that.
 */
export class Runner {
  /** Whether a load has failed since the last `invalidate`. */
  hasFailures = false
  readonly #project: Project
  readonly #environment: DevEnvironment
  readonly #runner: ModuleRunner
  /** Each file as it was when Vite read it. */
  readonly #signatures = new Map<string, string>()
  readonly #failed = new Set<EvaluatedModuleNode>()
  readonly #marked = new Set<string>()
  readonly #fetching = new Set<Promise<unknown>>()

  constructor(project: Project, environment: DevEnvironment) {
    this.#project = project
    this.#environment = environment
    this.#runner = new ModuleRunner({
      transport: { invoke: (payload) => this.#invoke(payload) },
      hmr: false,
      createImportMeta: createNodeImportMeta,
      // Node's own source map support keeps every version of every module for good.
      sourcemapInterceptor: 'prepareStackTrace',
    })
  }

  readonly load: Load = async (file) => {
    try {
      return await this.#runner.import(
        file.startsWith('../') || path.isAbsolute(file) ? this.#project.path(file) : `/${file}`,
      )
    } catch (error) {
      this.hasFailures = true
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

  /** Forgets the modules of changed files, all that import them, and all that failed. Gives the changed files. */
  async invalidate(): Promise<string[]> {
    // A module that is on its way in has no edges yet.
    while (this.#fetching.size > 0) await Promise.allSettled(this.#fetching).then(() => setImmediate())

    const { evaluatedModules } = this.#runner
    const graph = this.#environment.moduleGraph
    const files = this.staleFiles()
    const stale = new Set([
      ...this.#failed,
      ...files.flatMap((file) => [...(evaluatedModules.getModulesByFile(file) ?? [])]),
    ])
    for (const node of stale) {
      for (const id of node.importers) {
        const importer = evaluatedModules.getModuleById(id)
        if (importer?.imports.has(node.id)) stale.add(importer)
      }
    }

    // Where a file is gone, an import may now mean another one, so importers are resolved afresh too.
    for (const file of [...files, ...[...stale].map((node) => node.file)]) {
      graph.onFileChange(file)
      this.#signatures.delete(file)
    }
    for (const node of stale) evaluatedModules.invalidateModule(node)
    this.hasFailures = false
    this.#failed.clear()
    this.#marked.clear()
    return files
  }

  close(): Promise<void> {
    return this.#runner.close()
  }

  /** Vite's graph would have the runner drop a module on every watcher event. Here only `invalidate` does. */
  async #invoke(payload: Parameters<Invoke>[0]): ReturnType<Invoke> {
    const call = (payload as { data?: { name?: string; data?: [string, string?, { cached?: boolean }?] } }).data
    if (call?.name === 'fetchModule' && call.data?.[2]?.cached) return { result: { cache: true } }

    const fetching = this.#environment.hot.handleInvoke(payload)
    this.#fetching.add(fetching)
    const response = await fetching.finally(() => this.#fetching.delete(fetching))
    if ('error' in response && call?.data) this.#forgetUnresolved(call.data[0])
    const result =
      'result' in response ? (response.result as { invalidate?: boolean; file?: string | null }) : undefined
    if (result?.invalidate) result.invalidate = false
    if (result?.file) this.willRead(result.file)
    return response
  }

  /** Vite remembers for good that a URL meant no file, so one that was asked for while it was away would never load. */
  #forgetUnresolved(url: string): void {
    const graph = this.#environment.moduleGraph as EnvironmentModuleGraph & {
      _unresolvedUrlToModuleMap?: Map<string, unknown>
    }
    if (graph.urlToModuleMap.get(url)?.id !== url) return
    for (const map of [graph.urlToModuleMap, graph.idToModuleMap, graph._unresolvedUrlToModuleMap]) map?.delete(url)
  }
}
