import type * as OpenTelemetry from '@opentelemetry/api'
import { DURATION, DURATION_OPTIONS } from './conventions.ts'

export type Api = typeof OpenTelemetry

/** What Node's HTTP instrumentation keeps in the context. Its histogram takes `http.route` from here alone. */
interface RpcMetadata {
  type: string
  span: OpenTelemetry.Span
  route?: string
}

const SCOPE = 'espalier'

/**
 * Whatever SDK is registered now. A service may register one after this has loaded, or another after a save, and a
 * meter that was taken too early does nothing for good. All that is known of the SDK's insides is here.
 */
export class Sdk {
  readonly #api: Api
  readonly #rpcKey: symbol
  #tracer: { provider: object; tracer: OpenTelemetry.Tracer } | undefined
  #histogram: { provider: object; histogram: OpenTelemetry.Histogram | undefined } | undefined

  constructor(api: Api) {
    this.#api = api
    this.#rpcKey = api.createContextKey('OpenTelemetry SDK Context Key RPC_METADATA')
  }

  get tracer(): OpenTelemetry.Tracer | undefined {
    const provider = this.#api.trace.getTracerProvider()
    if (this.#tracer?.provider === provider) return this.#tracer.tracer
    const tracer = provider.getTracer(SCOPE)
    if (tracer instanceof this.#api.ProxyTracer) return undefined
    this.#tracer = { provider, tracer }
    return tracer
  }

  get histogram(): OpenTelemetry.Histogram | undefined {
    const provider = this.#api.metrics.getMeterProvider()
    if (this.#histogram?.provider !== provider) {
      const meter = provider.getMeter(SCOPE)
      const isIdle = meter === this.#api.createNoopMeter()
      this.#histogram = { provider, histogram: isIdle ? undefined : meter.createHistogram(DURATION, DURATION_OPTIONS) }
    }
    return this.#histogram.histogram
  }

  rpcMetadataIn(context: OpenTelemetry.Context): RpcMetadata | undefined {
    const metadata = context.getValue(this.#rpcKey) as RpcMetadata | undefined
    return metadata?.type === 'http' ? metadata : undefined
  }

  /** The API's spans do not tell their kind, but the SDK's do. */
  serverSpanIn(context: OpenTelemetry.Context): OpenTelemetry.Span | undefined {
    const span = this.#api.trace.getSpan(context)
    return span?.isRecording() && Reflect.get(span, 'kind') === this.#api.SpanKind.SERVER ? span : undefined
  }
}
