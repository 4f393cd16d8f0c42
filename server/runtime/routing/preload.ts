import { setImmediate, setTimeout as sleep } from 'node:timers/promises'
import { loadLayoutData, loadMiddleware, loadRoute } from '../handlers/load.ts'
import { checkLayoutExports } from '../table/exports.ts'
import { loadChecked, loadDefault, loadFunction } from '../table/load.ts'
import type { AppSource } from '../table/source.ts'

/** A process that was started for a request answers that first. */
const HEAD_START_MS = 100
/** How long loading may go on before requests get a turn. */
const SLICE_MS = 5

/** Loads and checks every module that requests can reach, between requests, and yields the error of each that fails. */
export async function* preload({ table, load }: AppSource, isStopped: () => boolean): AsyncGenerator {
  await sleep(HEAD_START_MS, undefined, { ref: false })
  const scopes = Object.values(table.scopes)
  const pages = [...scopes.map(({ errorPage }) => errorPage), ...table.routes.map(({ page }) => page)]
  const checks = new Map<string, () => Promise<unknown>>()
  for (const file of [...table.middleware, ...scopes.flatMap(({ middleware }) => middleware ?? [])])
    checks.set(file, () => loadMiddleware(load, file))
  for (const file of scopes.flatMap(({ error }) => error ?? []))
    checks.set(file, () => loadFunction(load, file, 'a function of (error, event)'))
  for (const entry of table.routes) checks.set(entry.file, () => loadRoute(load, entry))
  for (const file of pages) if (file) checks.set(file, () => loadDefault(load, file, 'a React component'))
  for (const { layout, layoutData } of scopes) {
    if (layout) checks.set(layout, () => loadChecked(load, layout, (names) => checkLayoutExports(layout, names)))
    if (layoutData) checks.set(layoutData, () => loadLayoutData(load, layoutData))
  }

  let sliceEnd = 0
  for (const check of checks.values()) {
    if (performance.now() > sliceEnd) sliceEnd = (await setImmediate(SLICE_MS)) + performance.now()
    if (isStopped()) return
    try {
      await check()
    } catch (error) {
      yield error
    }
  }
}
