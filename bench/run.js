import os from 'node:os'
import { growth } from './suites/growth.js'
import { loop, types } from './suites/loop.js'
import { memory } from './suites/memory.js'
import { middleware } from './suites/middleware.js'
import { pages, script } from './suites/pages.js'
import { bun, requests, size, stack } from './suites/requests.js'
import { duration } from './support/figures.js'
import { settings } from './support/settings.js'

const SUITES = { requests, bun, pages, script, stack, middleware, size, memory, loop, types, growth }

const unknown = settings.suites.find((name) => !Object.hasOwn(SUITES, name))
if (unknown) throw new Error(`There is no suite "${unknown}". The suites are: ${Object.keys(SUITES).join(', ')}.`)
if (process.platform !== 'linux' || os.availableParallelism() < 2)
  throw new Error('The benchmark needs Linux, two cores, wrk and taskset.')

console.log(
  `Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}, load ${os.loadavg()[0].toFixed(1)}`,
)
for (const name of settings.suites.length > 0 ? settings.suites : Object.keys(SUITES)) {
  const started = performance.now()
  await SUITES[name]()
  console.log(`\n${name} took ${duration(performance.now() - started)}`)
}
