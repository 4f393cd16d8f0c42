import path from 'node:path'
import { relativeTo } from '../../manifest/folders.ts'
import { pagesOf } from '../../manifest/modules.ts'
import type { RouteTable } from '../../runtime/table/table.ts'

export function summary(table: RouteTable, outDir: string, packages: number, ms: number): string {
  const counts: [number, string][] = [
    [table.routes.length, 'route'],
    [pagesOf(table).size, 'page'],
    [table.services.length, 'service'],
    [table.publicFiles.length, 'public file'],
    [packages, 'package'],
  ]
  const parts = counts
    .filter(([count], index) => count > 0 || index === 0)
    .map(([count, noun]) => `${count} ${noun}${count === 1 ? '' : 's'}`)
  const entry = relativeTo(process.cwd(), path.join(outDir, 'server', 'index.js'))
  return `Built ${parts.join(', ')} in ${(ms / 1000).toFixed(1)} s.\nRun it with: node ${/^[\w./-]+$/.test(entry) ? entry : JSON.stringify(entry)}`
}
