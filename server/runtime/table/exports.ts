import { METHODS, type RouteEntry } from './table.ts'

// Rules about export names alone, so that the build can hold them without running the app's code.

/** What is wrong with the exports of a route, fallback or mount file. */
export function checkHandlerExports({ kind, method, file, page }: RouteEntry, names: string[]): string | undefined {
  if (file === page) return undefined
  if (kind !== 'route') return checkDefaultExport(kind === 'mount' ? 'a fetch function or an app' : 'a handler', names)

  const handlers = names.filter((name) => name === 'default' || METHODS.some((known) => known === name))
  if (handlers.length === 0) {
    const near = names.find((name) => METHODS.some((known) => known === name.toUpperCase()))
    if (near) return `exports no handler. Rename "${near}" to "${near.toUpperCase()}".`
    return `exports no handler. Export ${method ?? 'GET, POST or another method'}, or a default; a helper belongs in a folder such as _lib/.`
  }
  if (!method) return undefined
  const other = handlers.find((name) => name !== 'default' && name !== method)
  if (other)
    return `is named for ${method} but exports ${other}. Move that handler to a file of its own, or drop the suffix.`
  return handlers.length > 1 ? `exports two handlers, default and ${method}. Keep one.` : undefined
}

export function checkDefaultExport(what: string, names: string[]): string | undefined {
  return names.includes('default') ? undefined : `has no default export. Export ${what} as its default.`
}
