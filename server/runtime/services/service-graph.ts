import { messageOf, ModuleError } from '../errors/module-error.ts'
import { loadDefault } from '../table/load.ts'
import type { Load, ServiceEntry } from '../table/table.ts'
import { isService, type RawService } from './define-service.ts'

export interface ServiceNode {
  name: string
  /** Undefined for a need that is no file in the services folder, such as one from a package. */
  file?: string
  /** A service's identity. Undefined where its file did not load. */
  definition?: RawService
  needs: Map<string, ServiceNode>
  /** Why it cannot start. */
  error?: Error
}

/** Loads the services and links them by their needs. It starts nothing and throws nothing. */
export async function loadServiceGraph(entries: ServiceEntry[], load: Load): Promise<ServiceNode[]> {
  const nodes: ServiceNode[] = []
  // One at a time, so that a cycle of imports breaks at the same place in every mode.
  for (const entry of entries) nodes.push(await loadNode(entry, load))

  const byDefinition = new Map<RawService, ServiceNode>()
  for (const node of nodes) {
    const twin = node.definition && byDefinition.get(node.definition)
    if (twin) node.error = new ModuleError(node.file!, `exports the same service as ${twin.file}. Keep one of them.`)
    else if (node.definition) byDefinition.set(node.definition, node)
  }

  const unset: [ServiceNode, string][] = []
  for (const node of nodes) {
    for (const [key, need] of Object.entries(node.definition?.needs ?? {})) {
      if (!isService(need)) {
        unset.push([node, key])
        continue
      }
      if (!byDefinition.has(need))
        byDefinition.set(need, nodes[nodes.push({ name: key, definition: need, needs: new Map() }) - 1]!)
      node.needs.set(key, byDefinition.get(need)!)
    }
  }

  for (const [node, key] of unset) node.error = unsetNeed(node, key, nodes)
  for (const node of nodes) node.error ??= cycleError(pathBetween(node, node))
  nameImportCycle(nodes)
  return nodes
}

async function loadNode({ name, file }: ServiceEntry, load: Load): Promise<ServiceNode> {
  try {
    const definition = await loadDefault(load, file, 'defineService({ start })')
    if (isService(definition)) return { name, file, definition, needs: new Map() }
    throw new ModuleError(
      file,
      'must export defineService({ start }) as its default. Start the name of a helper file with "_".',
    )
  } catch (error) {
    return { name, file, needs: new Map(), error: error as Error }
  }
}

/** In a cycle of imports, one file sees the other's export before it is set. The need's key says which was meant. */
function unsetNeed(node: ServiceNode, key: string, nodes: ServiceNode[]): Error {
  const isUnset = node.definition!.needs![key] === undefined
  const named = nodes.find((other) => other.name === key)
  if (isUnset && named === node) return cycleError([node, node])!
  const paths = isUnset ? (named ? [named] : nodes).map((other) => pathBetween(other, node)) : []
  const longest = paths.reduce((a, b) => ((b?.length ?? 0) > (a?.length ?? 0) ? b : a), undefined)
  if (longest) return cycleError([...longest, longest[0]!])!
  return new ModuleError(
    node.file ?? node.name,
    `needs "${key}", which is no service. Import the default export of a service's file.`,
  )
}

/** Where the export is a `const`, a cycle of imports fails while loading, in each of its files. */
function nameImportCycle(nodes: ServiceNode[]): void {
  const caught = nodes.filter(
    ({ error }) => error?.cause instanceof ReferenceError && messageOf(error).includes('before initialization'),
  )
  if (caught.length < 2) return
  const error = new Error(
    `Services import each other in a cycle, among: ${caught.map(({ name }) => name).join(', ')}.`,
    { cause: caught[0]!.error },
  )
  for (const node of caught) node.error = error
}

function pathBetween(from: ServiceNode, to: ServiceNode, seen = new Set<ServiceNode>()): ServiceNode[] | undefined {
  for (const need of from.needs.values()) {
    if (need === to) return [from, to]
    if (seen.has(need)) continue
    const rest = pathBetween(need, to, seen.add(need))
    if (rest) return [from, ...rest]
  }
  return undefined
}

function cycleError(path: ServiceNode[] | undefined): Error | undefined {
  return (
    path &&
    new Error(
      `Services need each other in a cycle: ${path.map(({ name }) => name).join(' -> ')}. Move what they share into another service.`,
    )
  )
}
