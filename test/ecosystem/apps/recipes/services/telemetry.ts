import { context, metrics, propagation, trace } from '@opentelemetry/api'
import { OTLPMetricExporter } from '@opentelemetry/exporter-metrics-otlp-http'
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-http'
import { resourceFromAttributes } from '@opentelemetry/resources'
import { MeterProvider, PeriodicExportingMetricReader } from '@opentelemetry/sdk-metrics'
import { BatchSpanProcessor, NodeTracerProvider } from '@opentelemetry/sdk-trace-node'
import { defineService } from 'espalier'

export default defineService({
  start({ config }) {
    const resource = resourceFromAttributes({ 'service.name': config.name })
    const tracers = new NodeTracerProvider({
      resource,
      spanProcessors: [new BatchSpanProcessor(new OTLPTraceExporter())],
    })
    const reader = new PeriodicExportingMetricReader({ exporter: new OTLPMetricExporter() })
    const meters = new MeterProvider({ resource, readers: [reader] })
    tracers.register()
    metrics.setGlobalMeterProvider(meters)
    return { tracers, meters }
  },
  async stop({ tracers, meters }, { log }) {
    // An SDK can be registered only once, and in dev this service may start again.
    for (const api of [trace, metrics, context, propagation]) api.disable()
    await Promise.all([tracers.shutdown(), meters.shutdown()]).catch((err) => log.warn({ err }, 'Telemetry was lost'))
  },
})
