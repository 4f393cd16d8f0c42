import type { DevEnvironment, EnvironmentModuleGraph, ViteDevServer } from 'vite'
import { ModuleRunner } from 'vite/module-runner'
import { checkPrivateParts } from '../../runtime/errors/moved.ts'

// What the dev server knows of Vite's insides.

export type Invoke = DevEnvironment['hot']['handleInvoke']

type Closable = ViteDevServer & { _closeServer(reason: string): Promise<void> }
type Graph = EnvironmentModuleGraph & { _unresolvedUrlToModuleMap: Map<string, unknown> }

/** What tells a module runner to keep the module that it has. */
export const UNCHANGED = { result: { cache: true } } as const

/** The module that a runner's message asks for, and whether the runner has it already. */
export function fetchIn(payload: Parameters<Invoke>[0]): { url: string; isCached: boolean } | undefined {
  const call = (payload as { data?: { name?: string; data?: [string, string?, { cached?: boolean }?] } }).data
  return call?.name === 'fetchModule' && call.data
    ? { url: call.data[0], isCached: call.data[2]?.cached === true }
    : undefined
}

/** Vite remembers for good that a URL meant no file or failed to resolve, so it would not load once that is mended. */
export function forgetUnresolved(graph: EnvironmentModuleGraph, url: string): void {
  ;(graph as Graph)._unresolvedUrlToModuleMap.delete(url)
  if (graph.urlToModuleMap.get(url)?.id !== url) return
  for (const map of [graph.urlToModuleMap, graph.idToModuleMap]) map.delete(url)
}

/** Puts `around` in the place of what both closing and restarting a server call. */
export function wrapClose(server: ViteDevServer, around: (close: () => Promise<void>) => Promise<void>): void {
  const { _closeServer: close } = server as Closable
  ;(server as Closable)._closeServer = (reason) => around(() => close(reason))
}

/** Throws if the installed Vite keeps any of the above elsewhere. Call it before anything is replaced. */
export async function checkVite(server: ViteDevServer): Promise<void> {
  const { ssr } = server.environments
  const fetches = await fetchesOf(ssr).catch(() => [])
  checkPrivateParts('vite', '8.4', {
    'how a server closes': () => typeof (server as Closable)._closeServer === 'function',
    'the cache of unresolved URLs': () => (ssr.moduleGraph as Graph)._unresolvedUrlToModuleMap instanceof Map,
    'how a module runner fetches': () => fetches.join() === 'false,true,1',
  })
}

/** Imports a made-up module twice. Gives whether each fetch said that it was cached, then what the module exports. */
async function fetchesOf(environment: DevEnvironment): Promise<unknown[]> {
  const id = '/espalier-probe'
  const { fetchModule } = environment
  const seen: unknown[] = []
  const invoke = async (payload: Parameters<Invoke>[0]): ReturnType<Invoke> => {
    const asked = fetchIn(payload)
    if (asked?.url === id) seen.push(asked.isCached)
    return asked?.isCached ? UNCHANGED : environment.hot.handleInvoke(payload)
  }
  const runner = new ModuleRunner({ transport: { invoke }, hmr: false, sourcemapInterceptor: false })
  const module = { code: '__vite_ssr_exports__.one = 1', id, url: id, file: id, invalidate: false }
  environment.fetchModule = (url, ...rest) =>
    url === id ? Promise.resolve(module) : fetchModule.call(environment, url, ...rest)
  try {
    await runner.import(id)
    const { one } = await runner.import<{ one: unknown }>(id)
    return [...seen, one]
  } finally {
    environment.fetchModule = fetchModule
    await runner.close()
  }
}
