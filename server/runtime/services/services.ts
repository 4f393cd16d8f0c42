import type { Logger } from 'pino'
import { ModuleError } from '../errors/module-error.ts'
import type { RawContext, RawService } from './define-service.ts'
import type { ServiceNode } from './service-graph.ts'
import { withinTime } from './time-limit.ts'

interface Running {
  name: string
  instance: unknown
  context: RawContext
}

export interface ServiceState {
  name: string
  state: 'running' | 'replaced' | 'failed' | 'stopped'
  error?: Error
}

/** How long a start that has failed waits for the services that are still starting. */
const STRAGGLER_MS = 5000

/** One app's running services. A service is known by its definition, so one that is unchanged keeps running. */
export class RunningServices {
  /** By name. It is a new object whenever a service has started or stopped, so derived state can be keyed by it. */
  instances: Record<string, unknown> = {}
  readonly #config: unknown
  readonly #log: Logger
  readonly #replacements: Record<string, unknown>
  /** In the order in which they finished starting, so needs come first. */
  readonly #running = new Map<RawService, Running>()
  #nodes: ServiceNode[] = []
  #failures = new Map<ServiceNode, Error>()

  constructor(config: unknown, log: Logger, replacements: Record<string, unknown> = {}) {
    this.#config = config
    this.#log = log
    this.#replacements = replacements
  }

  /** Whether exactly these services are running. */
  matches(nodes: ServiceNode[]): boolean {
    const isSame = (node: ServiceNode, index: number): boolean =>
      node.name === this.#nodes[index]!.name && node.definition === this.#nodes[index]!.definition
    return (
      this.#failures.size === 0 &&
      nodes.length === this.#nodes.length &&
      nodes.every((node, index) => !node.error && isSame(node, index))
    )
  }

  /**
   * Starts those that are not running: needs first, and independent ones at the same time. Gives the failures.
   * Unless `keepGoing`, nothing more starts after the first, and a start that hangs does not hold it back.
   */
  async start(nodes: ServiceNode[], keepGoing: boolean): Promise<Error[]> {
    this.#nodes = nodes
    const failures = (this.#failures = new Map(
      nodes.flatMap((node) => (node.error && !this.#isReplaced(node) ? [[node, node.error]] : [])),
    ))
    const started = new Map<ServiceNode, Promise<void>>()
    const starting = new Set<ServiceNode>()
    let onFailure: () => void
    const failed = new Promise<void>((resolve) => (onFailure = resolve))

    const start = (node: ServiceNode): Promise<void> => {
      if (!started.has(node)) started.set(node, attempt(node))
      return started.get(node)!
    }
    const attempt = async (node: ServiceNode): Promise<void> => {
      if (failures.has(node) || this.#isReplaced(node) || this.#running.has(node.definition!)) return
      const needs = [...node.needs.values()]
      await Promise.all(needs.map(start))
      const failedNeed = needs.find((need) => failures.has(need))
      if (failedNeed) failures.set(node, failures.get(failedNeed)!)
      else if (keepGoing || failures.size === 0) {
        starting.add(node)
        await this.#startOne(node).catch((cause: unknown) => {
          failures.set(node, startError(node, cause))
          if (!keepGoing) onFailure()
        })
        starting.delete(node)
      }
    }

    const all = Promise.all(nodes.map(start))
    await Promise.race([all, failed])
    await withinTime(() => all, STRAGGLER_MS).catch(() => {
      for (const node of starting) {
        this.#log.warn({ service: node.name }, `Service "${node.name}" was still starting when the start was given up`)
        void start(node).then(() => this.stop(STRAGGLER_MS))
      }
    })
    this.#publish()
    return [...new Set(failures.values())]
  }

  /** Stops all but those in `keep`, in reverse, each even if another fails. Gives false if any did. */
  async stop(timeoutMs: number, keep: ServiceNode[] = []): Promise<boolean> {
    const kept = new Set(keep.filter((node) => !node.error).map((node) => node.definition))
    let clean = true
    for (const [definition, { name, instance, context }] of [...this.#running].reverse()) {
      // A service that starts late brings a second stop, which may have taken this one.
      if (kept.has(definition) || !this.#running.delete(definition)) continue
      try {
        await withinTime(() => definition.stop?.(instance, context), timeoutMs)
      } catch (err) {
        clean = false
        this.#log.error({ service: name, err }, `Service "${name}" failed to stop`)
      }
    }
    return clean
  }

  /** The health check of each service that has one. A service that failed to start has one that fails. */
  checks(): [name: string, check: () => unknown][] {
    return this.#nodes.flatMap((node): [string, () => unknown][] => {
      const { name, definition } = node
      const failure = this.#failures.get(node)
      if (failure) return [[name, () => Promise.reject(failure)]]
      const running = definition?.health && this.#running.get(definition)
      return running ? [[name, () => definition.health!(running.instance)]] : []
    })
  }

  states(): ServiceState[] {
    return this.#nodes.map((node) => {
      const error = this.#failures.get(node)
      const isRunning = node.definition && this.#running.has(node.definition)
      return {
        name: node.name,
        error,
        state: error ? 'failed' : this.#isReplaced(node) ? 'replaced' : isRunning ? 'running' : 'stopped',
      }
    })
  }

  async #startOne({ name, definition, needs }: ServiceNode): Promise<void> {
    const services = Object.fromEntries([...needs].map(([key, need]) => [key, this.#instanceOf(need)]))
    const context = { services, config: this.#config, log: this.#log.child({ service: name }) }
    const instance = await definition!.start(context)
    this.#running.set(definition!, { name, instance, context })
  }

  #isReplaced({ name, file }: ServiceNode): boolean {
    return file !== undefined && Object.hasOwn(this.#replacements, name)
  }

  #instanceOf(node: ServiceNode): unknown {
    return this.#isReplaced(node) ? this.#replacements[node.name] : this.#running.get(node.definition!)?.instance
  }

  #publish(): void {
    const instances: Record<string, unknown> = {}
    for (const node of this.#nodes.filter(({ file }) => file !== undefined)) {
      const failure = this.#failures.get(node)
      const get = (): never => {
        throw failure
      }
      Object.defineProperty(
        instances,
        node.name,
        failure ? { get } : { value: this.#instanceOf(node), enumerable: true, writable: true, configurable: true },
      )
    }
    this.instances = instances
  }
}

function startError({ name, file }: ServiceNode, cause: unknown): Error {
  return new ModuleError(file ?? name, `(service "${name}") failed to start`, cause ?? 'nothing was thrown with it')
}
