import path from 'node:path'
import { isCSSRequest, normalizePath, type DevEnvironment } from 'vite'
import { withoutQuery } from '../ids.ts'
import { SCRIPT } from '../packages/resolver.ts'
import type { Runner } from './runner.ts'

/** Vite leaves a `%` in a file's name as it is in the module's URL, and then decodes the request for it. This mends that. */
export function escapePercent({ config, moduleGraph }: DevEnvironment, rawPath: string): string {
  if (!rawPath.includes('%')) return rawPath
  for (const node of moduleGraph.idToModuleMap.values()) {
    if (!node.url.includes('%')) continue
    const url = config.base + withoutQuery(node.url).slice(1)
    if (new URL(url, 'http://localhost').pathname === rawPath)
      return config.base + encodeURI(url.slice(config.base.length))
  }
  return rawPath
}

/** The URL below Vite's prefix and the file that it names, unless it is spelled in a way that could hide another. */
function locate(config: DevEnvironment['config'], rawPath: string): { url: string; file: string } | undefined {
  let url: string
  try {
    url = decodeURIComponent(rawPath.slice(config.base.length - 1))
  } catch {
    return undefined
  }
  if (/\\|[?#\0]|\/\.{0,2}\/|\/\.\.$/.test(url)) return undefined
  const file = url.startsWith('/@fs/')
    ? path.resolve(url.slice(/^\/@fs\/[a-z]:/i.test(url) ? 5 : 4))
    : path.join(config.root, url)
  return { url, file }
}

/** The script whose URL server code imported with `?url`. Vite would compile it, where the build copies it as it is. */
export function importedScriptAt({ config }: DevEnvironment, runner: Runner, rawPath: string): string | undefined {
  const file = locate(config, rawPath)?.file
  const isItsUrl = (value: unknown): boolean =>
    typeof value === 'string' && value.startsWith(config.base) && locate(config, withoutQuery(value))?.file === file
  return file && SCRIPT.test(file) && runner.defaultExportsOf(normalizePath(file)).some(isItsUrl) ? file : undefined
}

/**
 * Whether Vite may serve a URL under its prefix. Left alone it serves any file in the project, so this allows only
 * its own client, its bundled dependencies, what a page's code has asked for, and assets whose URL the server imports.
 */
export function isBrowserUrl({ config, moduleGraph }: DevEnvironment, runner: Runner, rawPath: string): boolean {
  const { url, file } = locate(config, rawPath) ?? {}
  if (!url || !file) return false
  if (url === '/@vite/client' || url === '/@vite/env') return true
  if (normalizePath(file).startsWith(`${config.cacheDir}/deps/`)) return true

  const isUrl = (value: unknown): boolean => typeof value === 'string' && value.startsWith(config.base)
  const isAsset = config.assetsInclude(file) || isCSSRequest(file)
  if (isAsset && runner.defaultExportsOf(normalizePath(file)).some(isUrl)) return true

  const wanted = url.replace(/^\/@id\//, '').replace('__x00__', '\0')
  // Assets in CSS and in `new URL()` are no modules, but the code that uses them names their URL.
  const mentions = [rawPath, decodeURI(config.base) + url.slice(1)].flatMap((text) =>
    ['"', "'", ')', '\\', '?', '#'].map((end) => text + end),
  )
  for (const node of moduleGraph.idToModuleMap.values()) {
    if (withoutQuery(node.url) === wanted || withoutQuery(node.url) === url) return true
  }
  return [...moduleGraph.idToModuleMap.values()].some(({ transformResult }) =>
    mentions.some((text) => transformResult?.code.includes(text)),
  )
}
