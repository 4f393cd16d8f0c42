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

/** What is wrong with the exports of a layout's component file. */
export function checkLayoutExports(file: string, names: string[]): string | undefined {
  if (!names.includes('GET')) return checkDefaultExport('a React component', names)
  const [data, component] = /\.m?tsx?$/.test(file) ? ['_layout.ts', '_layout.tsx'] : ['_layout.js', '_layout.jsx']
  return file.endsWith('x')
    ? `exports GET, but it is a component and goes to the browser. Move GET to a ${data} beside it.`
    : `exports GET, but it is a layout's data file only beside a ${component}. Add that file, with the component as its default export.`
}

export function checkLayoutDataExports(names: string[]): string | undefined {
  const other = METHODS.find((method) => method !== 'GET' && names.includes(method))
  if (other)
    return `exports ${other}, but a layout's data file has no URL and takes only GET. Move that handler to a route.`
  if (names.includes('default'))
    return "has a default export, but it is the data file of the layout beside it. Export the handler as GET, and keep the component in the layout's own file."
  if (names.includes('GET')) return undefined
  const near = names.find((name) => name.toUpperCase() === 'GET')
  return `exports no GET. ${near ? `Rename "${near}" to "GET".` : "Export one that returns the layout's data, or delete the file."}`
}
