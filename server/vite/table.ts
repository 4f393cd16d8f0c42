import fs from 'node:fs'
import { compileFunction } from 'node:vm'
import type { RouteTable } from '../runtime/table/table.ts'

/**
 * Runs the generated `router.ts`. It is one plain expression, so it needs none of Vite's compiling and source maps,
 * which at a thousand routes took longer than all the rest of adding one.
 */
export function runRouterModule(filename: string): RouteTable {
  const body = fs.readFileSync(filename, 'utf8').replace(/^export default/m, 'return')
  return (compileFunction(body, [], { filename }) as () => RouteTable)()
}
