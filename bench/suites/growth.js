import fs from 'node:fs'
import path from 'node:path'
import { createSync } from '../../lib/generate/index.js'
import { resolveFolders } from '../../lib/manifest/folders.js'
import { scan } from '../../lib/manifest/index.js'
import { Matcher } from '../../lib/runtime/routing/matcher.js'
import { splitPath } from '../../lib/runtime/routing/path.js'
import { espalier } from '../apps/espalier.js'
import { ours } from '../support/contenders.js'
import { duration, median, printTable } from '../support/figures.js'
import { settings } from '../support/settings.js'
import { Workspace } from '../support/workspace.js'

function medianMs(times, work) {
  return median(
    Array.from({ length: times }, () => {
      const started = performance.now()
      work()
      return performance.now() - started
    }),
  )
}

/** Whether the time of the scan and of a match grow only in step with their input. */
export function growth() {
  const workspaces = [1000, 10_000].map(
    (handlers) => new Workspace(ours(espalier), { ...espalier.files(handlers), 'routes/files/[...rest].ts': '' }),
  )
  if (settings.check) return
  const rows = workspaces.map(({ dir }) => {
    const fresh = median(
      Array.from({ length: 3 }, () => {
        fs.rmSync(path.join(dir, '.espalier'), { recursive: true, force: true })
        return medianMs(1, () => createSync(resolveFolders(dir))())
      }),
    )
    const scanned = () => scan(resolveFolders(dir))
    return [scanned().table.routes.length, duration(medianMs(5, scanned)), duration(fresh)]
  })
  printTable('Scan and generate', [['route files', 'scan alone', 'every file written'], ...rows])

  const matcher = new Matcher(scan(resolveFolders(workspaces[0].dir)).table.routes, (target) => target)
  const lengths = [160, 1600, 16_000]
  const cost = (piece) => (length) => {
    const url = `/files/${piece.repeat(length / piece.length)}`
    return `${(medianMs(15, () => Array.from({ length: 200 }, () => matcher.match(splitPath(url)))) * 5).toFixed(1)} µs`
  }
  printTable('Matching one path', [
    ['', ...lengths.map((length) => `${length} bytes`)],
    ['many segments', ...lengths.map(cost('a/'))],
    ['one segment of escapes', ...lengths.map(cost('a%20'))],
  ])
}
