import path from 'node:path'
import { normalizePath, type DevEnvironment } from 'vite'
import { BASE } from '../../runtime/public/files.ts'

/**
 * Whether Vite may serve a URL under its prefix. Left alone it serves any file in the project, so this allows only
 * its own client, its bundled dependencies, and what a page's code has asked for.
 */
export function isBrowserUrl({ config, moduleGraph }: DevEnvironment, rawPath: string): boolean {
  let url: string
  try {
    url = decodeURIComponent(rawPath.slice(BASE.length - 1))
  } catch {
    return false
  }
  if (/\\|[?#\0]|\/\.{0,2}\/|\/\.\.$/.test(url)) return false
  if (url === '/@vite/client' || url === '/@vite/env') return true

  const file = url.startsWith('/@fs/')
    ? path.resolve(url.slice(/^\/@fs\/[a-z]:/i.test(url) ? 5 : 4))
    : path.join(config.root, url)
  if (normalizePath(file).startsWith(`${config.cacheDir}/deps/`)) return true

  const bare = (text: string): string => text.replace(/\?.*$/, '')
  const wanted = url.replace(/^\/@id\//, '').replace('__x00__', '\0')
  // Assets in CSS and in `new URL()` are no modules, but the code that uses them names their URL.
  const mentions = [rawPath, BASE + url.slice(1)].flatMap((text) =>
    ['"', "'", ')', '\\', '?', '#'].map((end) => text + end),
  )
  for (const node of moduleGraph.idToModuleMap.values()) {
    if (bare(node.url) === wanted || bare(node.url) === url) return true
  }
  return [...moduleGraph.idToModuleMap.values()].some(({ transformResult }) =>
    mentions.some((text) => transformResult?.code.includes(text)),
  )
}
