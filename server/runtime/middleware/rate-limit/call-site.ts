import path from 'node:path'
import { fileURLToPath } from 'node:url'

const FRAME = /^\s*at (?:[^(/\\]* \()?(.+)(:\d+:\d+)\)?$/
/** Frames of what loads a module, which depend on who asked for it first. */
const LOADER = /^\s*at async |[\\/]node_modules[\\/](?:vite|vite-node|vitest|@vitest)[\\/]/
/** A large build runs a module from inside the first that imports it, so every frame from this one on is the importer's. */
const BUNDLED_LOADER = /[\\/]rolldown-runtime-[^\\/]*$/

/**
 * Where the app called the function that made `trace`, through any helpers. Unlike the order of loading, or the first
 * route to be used, it is the same in every process. `anchor` is a folder that moves with the app.
 */
export function callSite(trace: Error, anchor: string): string {
  const lines = (trace.stack ?? '').split('\n')
  const end = lines.findIndex((line) => BUNDLED_LOADER.test(line))
  const places = (end === -1 ? lines : lines.slice(0, end)).flatMap((line) => {
    const [, where, position] = FRAME.exec(line) ?? []
    if (!where || LOADER.test(line)) return []
    const file = where.startsWith('file:') ? fileURLToPath(where) : where
    if (!path.isAbsolute(file)) return []
    const parts = path.relative(anchor, file).split(path.sep)
    return `${parts.filter((part) => part !== '..').join('/')}${position}`
  })
  return places.slice(1).join(' ')
}
