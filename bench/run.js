import os from 'node:os'
import { parseArgs } from 'node:util'
import { growth } from './suites/growth.js'
import { loop, types } from './suites/loop.js'
import { middleware } from './suites/middleware.js'
import { memory, requests, size, stack } from './suites/requests.js'

const SUITES = { requests, stack, middleware, size, memory, loop, types, growth }

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '5' },
    turns: { type: 'string', default: '2' },
    with: { type: 'string', default: 'Fastify,Hono,Nitro,Espalier' },
  },
})

const unknown = positionals.find((name) => !Object.hasOwn(SUITES, name))
if (unknown) throw new Error(`There is no suite "${unknown}". The suites are: ${Object.keys(SUITES).join(', ')}.`)
if (process.platform !== 'linux' || os.availableParallelism() < 2)
  throw new Error('The benchmark needs Linux, two cores, wrk and taskset.')

console.log(
  `Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}, load ${os.loadavg()[0].toFixed(1)}`,
)
const settings = { rounds: Number(values.rounds), turns: Number(values.turns), with: values.with.split(',') }
for (const name of positionals.length > 0 ? positionals : Object.keys(SUITES)) await SUITES[name](settings)
