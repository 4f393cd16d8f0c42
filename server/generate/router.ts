import { modulesOf, pagesOf } from '../manifest/modules.ts'
import { describeProblems, type Problem } from '../manifest/problem.ts'
import type { RouteTable } from '../runtime/table/table.ts'
import { REACT_MODULE } from '../shared/places.ts'
import { literal, NOTICE } from './source.ts'

/** `router.ts`: the table that the h3 router is built from, in every mode. The Vite plugin runs it as plain JavaScript. */
export function routerModule(table: RouteTable): string {
  const { middleware, rootScope, scopes, routes, publicFiles, services, ...modules } = table
  const rows = (lines: string[]): string =>
    lines.map((line) => `\n    ${line},`).join('') + (lines.length > 0 ? '\n  ' : '')
  const list = (items: unknown[]): string => `[${rows(items.map(literal))}]`
  const singles = Object.entries(modules).flatMap(([key, file]) => (file ? `\n  ${key}: ${literal(file)},` : []))

  return `${NOTICE}
// The app's h3 router runs this table. modules.ts imports each file on first use.
export default {
  // Wraps every answer, outermost first.
  middleware: ${list(middleware)},

  // Folders with special files. Each route lists those that contain it, root first.
  rootScope: ${literal(rootScope)},
  scopes: {${rows(Object.entries(scopes).map(([dir, scope]) => `${literal(dir)}: ${literal(scope)}`))}},

  // The order here does not matter: the most specific segment wins.
  routes: ${list(routes)},

  publicFiles: ${list(publicFiles)},

  services: ${list(services)},${singles.join('')}
}
`
}

/** `router.ts` of a refused tree, so that nothing can run an older table. */
export function refusedModule(problems: Problem[]): string {
  return `${NOTICE}\nexport default undefined\nthrow new Error(${literal(describeProblems(problems))})\n`
}

/** `modules.ts`: an import for each file in the table. */
export function importsModule(table: RouteTable): string {
  return `${NOTICE}\nexport default ${importsOf(importedBy(table))}\n`
}

export function importedBy(table: RouteTable): string[] {
  return [...modulesOf(table), ...(pagesOf(table).size > 0 ? [REACT_MODULE] : [])]
}

/** The source of an object with a function for each file, which imports it. */
export function importsOf(files: Iterable<string>, specifierOf = (file: string): string => `../${file}`): string {
  const rows = Array.from(files, (file) => `  ${literal(file)}: () => import(${literal(specifierOf(file))}),\n`)
  return `{\n${rows.join('')}}`
}

/** `react.ts`: the runtime imports no React itself, so an app without pages needs none. */
export function reactModule(): string {
  return `${NOTICE}\nexport { default as react } from 'react'\nexport { default as server } from 'react-dom/server'\n`
}
