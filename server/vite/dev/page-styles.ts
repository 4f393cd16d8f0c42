import type { DevEnvironment, EnvironmentModuleNode } from 'vite'
import { withoutQuery } from '../ids.ts'
import { isStylesheet, stylesInOrder, type Imports } from '../styles.ts'

/** `id` is the name by which Vite's client knows the stylesheet. */
export interface DevStyle {
  id: string
  css: string
}

/** React has no styles, so a page need not wait until Vite has bundled it. */
const REACT = /\/deps\/react(?:-dom)?(?:_[\w-]+)?\.js/
const IMPORT = /\b(?:from|import)\s*(\(\s*(?:\/\*.*?\*\/\s*)*)?["'](\/[^"?]*)/g
const ATTEMPTS = 3

/** The styles of a page's entry module, in order, with those of its packages. */
export async function devStyles(client: DevEnvironment, entry: string, attempt = 1): Promise<DevStyle[]> {
  const nodes = new Map<string, EnvironmentModuleNode>()
  const imports = new Map<string, Imports>()
  const visit = async (node: EnvironmentModuleNode): Promise<void> => {
    if (node.id === null || nodes.has(node.id)) return
    nodes.set(node.id, node)
    if (isStylesheet(node.id) || REACT.test(node.id)) return
    const result = node.transformResult ?? (await client.transformRequest(node.url))
    imports.set(node.id, importsOf(client, node, result))
    await Promise.all([...node.importedModules].map(visit))
  }

  const root = await client.moduleGraph.ensureEntryFromUrl(entry)
  try {
    await visit(root)
  } catch (error) {
    // Vite met a new package on the way, and has bundled them all again under other URLs.
    if ((error as { code?: string }).code !== 'ERR_OUTDATED_OPTIMIZED_DEP' || attempt === ATTEMPTS) throw error
    return devStyles(client, entry, attempt + 1)
  }
  return Promise.all(
    stylesInOrder(root.id!, (id) => imports.get(id)).map(async (id) => {
      const { url } = nodes.get(id)!
      const result = await client.transformRequest(`${url}${url.includes('?') ? '&' : '?'}direct`)
      return { id, css: result?.code ?? '' }
    }),
  )
}

const known = new WeakMap<object, Imports>()

/** Vite's graph does not say which imports are lazy, so that is read from the compiled code. */
function importsOf(client: DevEnvironment, node: EnvironmentModuleNode, result: { code: string } | null): Imports {
  if (result && known.has(result)) return known.get(result)!
  const isLazy = new Map<string, boolean>()
  for (const [, call, url = ''] of result?.code.matchAll(IMPORT) ?? []) {
    const key = url
      .slice(client.config.base.length - 1)
      .replace(/^\/@id\//, '')
      .replace('__x00__', '\0')
    isLazy.set(key, call !== undefined && isLazy.get(key) !== false)
  }
  const imports = { eager: [] as string[], lazy: [] as string[] }
  for (const { id, url } of node.importedModules)
    if (id !== null) imports[isLazy.get(withoutQuery(url)) ? 'lazy' : 'eager'].push(id)
  if (result) known.set(result, imports)
  return imports
}
