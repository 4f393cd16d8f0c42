import { espalier } from '../apps/espalier.js'
import { ROWS } from '../apps/shape.js'
import { ours } from '../support/contenders.js'
import { race } from '../support/race.js'
import { Workspace } from '../support/workspace.js'

const SMALL = { name: 'pear' }

/** Every span is made, batched and then dropped, so that no exporter's cost is counted. */
const SDK = `import { metrics } from '@opentelemetry/api'
import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics'
import { BatchSpanProcessor, NodeTracerProvider } from '@opentelemetry/sdk-trace-node'
export function onStart() {
  const exporter = { export: (_, done) => done({ code: 0 }), shutdown: async () => {} }
  new NodeTracerProvider({ spanProcessors: [new BatchSpanProcessor(exporter)] }).register()
  metrics.setGlobalMeterProvider(new MeterProvider({ readers: [new MetricReader()] }))
}`

const encoded = (encoding) => ({
  use: 'compress()',
  headers: { 'accept-encoding': encoding },
  rows: { answerHeaders: { 'content-encoding': encoding } },
})

/** `rows` is what else to expect of the large answer. */
const VARIANTS = {
  none: {},
  'etag, 200': { use: 'etag()' },
  'etag, 304': { use: 'etag()', headers: { 'if-none-match': '*' }, status: 304 },
  'compress, gzip': encoded('gzip'),
  'compress, Brotli': encoded('br'),
  'cache, hit': { use: 'cache({ seconds: 3600 })' },
  'cache, miss': { use: 'cache({ seconds: 3600, key: () => Math.random() })' },
  'cache, passed by': { use: 'cache({ seconds: 3600 })', headers: { cookie: 'user=ada' } },
  'telemetry, no SDK': { use: 'telemetry()' },
  'telemetry, SDK': { use: 'telemetry()', files: { 'lifecycle.ts': SDK } },
}

function entrant([label, { use, headers, status = 200, rows, files }]) {
  const workspace = new Workspace(ours(espalier), {
    'vite.config.ts': espalier.files(0)['vite.config.ts'],
    'routes/small.ts': `export const GET = () => (${JSON.stringify(SMALL)})`,
    'routes/rows.ts': `const rows = ${JSON.stringify(ROWS)}\nexport const GET = () => rows`,
    ...(use && { 'middleware/used.ts': `import * as all from 'espalier/middleware'\nexport default all.${use}` }),
    ...files,
  }).built()
  const scenarios = {
    'small answer': { path: '/small', headers, status, answer: SMALL },
    '100 rows': { path: '/rows', headers, status, answer: ROWS, ...rows },
  }
  return { label, workspace, scenarios }
}

export function middleware() {
  const entrants = Object.entries(VARIANTS).map(entrant)
  const names = Object.keys(entrants[0].scenarios)
  return race('Each middleware, as a multiple of the app without it', entrants, names)
}
