import fs from 'node:fs'
import path from 'node:path'
import { context, metrics, propagation, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api'
import { MeterProvider, MetricReader, type HistogramMetricData } from '@opentelemetry/sdk-metrics'
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node'
import { afterEach, describe, expect, test } from 'vitest'
import { telemetry } from '../../../server/runtime/middleware/index.ts'
import type { RequestEvent } from '../../../server/runtime/request/event.ts'
import { send } from '../../support/client.ts'
import { fixture, REPO } from '../../support/fixture.ts'
import { behind, recorder } from './support.ts'

const TRACE = '0123456789abcdef0123456789abcdef'
const PARENT = '0123456789abcdef'
const CONTINUED = { traceparent: `00-${TRACE}-${PARENT}-01` }

class Reader extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}
}

function register({ withTraces = true } = {}) {
  const [exporter, reader] = [new InMemorySpanExporter(), new Reader()]
  if (withTraces) new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register()
  metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }))
  const histogram = async () =>
    (await reader.collect()).resourceMetrics.scopeMetrics[0]?.metrics[0] as HistogramMetricData | undefined
  return {
    spans: () => exporter.getFinishedSpans(),
    histogram,
    counts: async () =>
      (await histogram())?.dataPoints.map(({ attributes, value }) => [attributes['http.route'], value.count]),
  }
}

function unregister() {
  for (const api of [trace, metrics, context, propagation]) api.disable()
}
afterEach(unregister)

const USERS = {
  'routes/users/[id].ts': {
    async default({ log }: RequestEvent) {
      await Promise.resolve()
      log.info('found')
      return trace.getActiveSpan()?.spanContext() ?? null
    },
  },
}

test('a server span continues the trace, is active in the handler and is named in the log', async () => {
  const sdk = register()
  const { lines, record } = recorder()
  const { app } = await behind([record, telemetry()], USERS)
  const { url } = await app.listen()
  const { body } = await send(url, 'GET /users/7?key=hunter2', { headers: { ...CONTINUED, 'user-agent': 'tester' } })

  const [span] = sdk.spans()
  const { spanId } = span.spanContext()
  expect(body).toMatchObject({ traceId: TRACE, spanId })
  expect(span).toMatchObject({ name: 'GET /users/[id]', kind: SpanKind.SERVER, parentSpanContext: { spanId: PARENT } })
  const shared = {
    'http.request.method': 'GET',
    'http.route': '/users/[id]',
    'http.response.status_code': 200,
    'url.scheme': 'http',
  }
  expect(span.attributes).toEqual({
    ...shared,
    'url.path': '/users/7',
    'server.address': '127.0.0.1',
    'server.port': Number(new URL(url).port),
    'client.address': '127.0.0.1',
    'user_agent.original': 'tester',
  })
  expect(lines).toEqual([{ level: 30, msg: 'found', trace_id: TRACE, span_id: spanId }])
  const { descriptor, dataPoints } = (await sdk.histogram())!
  expect(descriptor).toMatchObject({ name: 'http.server.request.duration', unit: 's' })
  expect(dataPoints.map(({ attributes }) => attributes)).toEqual([shared])
})

test('only a 5xx is an error, and a client cannot add names or series', async () => {
  const sdk = register()
  const { request } = await behind(telemetry())
  for (const line of ['GET /fail', 'GET /nope', 'PURGE /']) await request(line, { traceparent: 'nonsense' })
  expect(
    sdk.spans().map(({ name, status, attributes: all }) => [name, status.code, all['error.type'], all['http.route']]),
  ).toEqual([
    ['GET /fail', SpanStatusCode.ERROR, '500', '/fail'],
    ['GET', SpanStatusCode.UNSET, undefined, undefined],
    ['HTTP /', SpanStatusCode.UNSET, undefined, '/'],
  ])
  expect(sdk.spans()[2].attributes).toMatchObject({
    'http.request.method': '_OTHER',
    'http.request.method_original': 'PURGE',
  })
})

test('it does nothing until an SDK is registered, and follows one that replaces another', async () => {
  const { lines, record } = recorder()
  const { request } = await behind([record, telemetry()], USERS)
  expect((await request('GET /users/1', CONTINUED)).body).toBe(null)
  expect(lines).toEqual([{ level: 30, msg: 'found' }])
  for (const withTraces of [true, false, true]) {
    const sdk = register({ withTraces })
    await request('GET /users/1')
    expect([sdk.spans().length, await sdk.counts()]).toEqual([Number(withTraces), [['/users/[id]', 1]]])
    unregister()
  }
})

test("a stream's span ends with its last byte", async () => {
  const sdk = register()
  const { readable, writable } = new TransformStream()
  const { app } = await behind(telemetry(), { 'routes/feed.ts': { GET: () => readable } })
  const response = await fetch(`${(await app.listen()).url}/feed`)
  expect(sdk.spans()).toEqual([])
  await Promise.all([writable.close(), response.text()])
  await expect.poll(() => sdk.spans().map(({ name }) => name)).toEqual(['GET /feed'])
})

describe('no request is counted twice', () => {
  test('with a second telemetry() further in', async () => {
    const sdk = register()
    const { request } = await behind([telemetry(), telemetry()])
    await request('GET /')
    expect([sdk.spans().length, await sdk.counts()]).toEqual([1, [['/', 1]]])
  })

  test("inside a host's server span, which gets the name", async () => {
    const sdk = register()
    const { request } = await behind(telemetry(), USERS)
    await trace.getTracer('host').startActiveSpan('GET', { kind: SpanKind.SERVER }, async (span) => {
      await request('GET /users/1')
      span.end()
    })
    expect(sdk.spans()).toMatchObject([{ name: 'GET /users/[id]', attributes: { 'http.route': '/users/[id]' } }])
    expect(await sdk.counts()).toEqual([['/users/[id]', 1]])
  })

  test("in a mounted app, while a handler's own request has a span of its own", async () => {
    const sdk = register()
    const { app: inner } = await behind(telemetry(), USERS)
    const { request } = await behind(telemetry(), {
      'routes/old/_mount.ts': { default: inner },
      'routes/ask.ts': { GET: async () => (await inner.request('/users/1')).json() },
    })
    await request('GET /old/users/1')
    await request('GET /ask')
    const names = ['/old/users/[id]', '/users/[id]', '/ask']
    expect(sdk.spans().map(({ name }) => name)).toEqual(names.map((name) => `GET ${name}`))
    expect(await sdk.counts()).toEqual(names.map((name) => [name, 1]))
  })
})

describe('in a build', () => {
  const TRACED = "import { telemetry } from 'espalier/middleware'\nexport default telemetry()"
  const FILES = {
    'middleware/id.ts': "import { requestId } from 'espalier/middleware'\nexport default requestId()",
    'routes/index.ts': 'export const GET = () => globalThis.seen?.() ?? null',
  }

  test("dist/ alone gives the route to the span and the histogram of Node's instrumentation", async () => {
    const app = await fixture({
      ...FILES,
      'routes/users/_middleware.ts': TRACED,
      'routes/users/[id].ts': 'export const GET = () => 1',
      'sdk.cjs': `const { metrics } = require('@opentelemetry/api')
        const { MeterProvider, MetricReader } = require('@opentelemetry/sdk-metrics')
        const { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } = require('@opentelemetry/sdk-trace-node')
        const exporter = new InMemorySpanExporter()
        const reader = new MetricReader()
        new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register()
        metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }))
        new (require('@opentelemetry/instrumentation-http').HttpInstrumentation)()
        require('node:http')
        globalThis.seen = async () => ({
          spans: exporter.getFinishedSpans().filter((span) => span.attributes['url.path'] === '/users/7').map((span) => span.name),
          counts: (await reader.collect()).resourceMetrics.scopeMetrics.flatMap((scope) => scope.metrics[0].dataPoints)
            .filter((point) => point.attributes['http.route']).map((point) => [point.attributes['http.route'], point.value.count]),
        })`,
    }).build()
    const alone = path.join(app.home, 'alone')
    fs.renameSync(app.path('dist'), alone)
    const server = await app.listen(() => ['--require', app.path('sdk.cjs'), 'server/index.js'], {}, alone)
    await server.send('GET /users/7')
    await expect
      .poll(async () => (await server.send('GET /')).body)
      .toEqual({ spans: ['GET /users/[id]'], counts: [['/users/[id]', 1]] })
  })

  test('without the package only telemetry() fails, and names it', async () => {
    const app = fixture({
      ...FILES,
      'routes/in/_middleware.ts': TRACED,
      'routes/in/index.ts': FILES['routes/index.ts'],
    })
    // A linked framework would find the package beside its own source.
    for (const name of ['espalier', '@opentelemetry']) fs.unlinkSync(app.path(`node_modules/${name}`))
    for (const part of ['lib', 'package.json', 'tsconfig.app.json'])
      fs.cpSync(path.join(REPO, part), app.path(`node_modules/espalier/${part}`), { recursive: true })
    const server = await (await app.build()).start()
    expect([(await server.send('GET /')).status, (await server.send('GET /in')).status]).toEqual([200, 500])
    await expect.poll(() => server.output).toContain('telemetry() needs the package @opentelemetry/api')
  })

  test('an app that does not use it carries none of it', async () => {
    const app = await fixture(FILES).build()
    const files = fs.readdirSync(app.path('dist/server'), { recursive: true, encoding: 'utf8' })
    const scripts = files.filter((file) => file.endsWith('.js'))
    expect(scripts.filter((file) => /opentelemetry/i.test(app.read(`dist/server/${file}`)))).toEqual([])
  })
})
