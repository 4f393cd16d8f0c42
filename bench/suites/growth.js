import fs from 'node:fs'
import path from 'node:path'
import { createSync } from '../../lib/generate/index.js'
import { resolveFolders } from '../../lib/manifest/folders.js'
import { scan } from '../../lib/manifest/index.js'
import { Matcher } from '../../lib/runtime/routing/matcher.js'
import { splitPath } from '../../lib/runtime/routing/path.js'
import { duration, median, printTable } from '../support/figures.js'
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
    (handlers) => new Workspace('Espalier', (contender) => contender.files(handlers)),
  )
  const rows = workspaces.map(({ dir }) => {
    const fresh = medianMs(5, () => {
      fs.renameSync(
        fs.existsSync(path.join(dir, '.espalier')) ? path.join(dir, '.espalier') : fs.mkdtempSync(`${dir}-`),
        fs.mkdtempSync(`${dir}-`),
      )
      createSync(resolveFolders(dir))()
    })
    const sync = createSync(resolveFolders(dir))
    return [sync().table.routes.length, duration(medianMs(9, sync)), duration(fresh)]
  })
  printTable('Scan and generate', [['route files', 'scan alone', 'every file written'], ...rows])

  workspaces[0].write({ 'routes/files/[...rest].ts': '' })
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
