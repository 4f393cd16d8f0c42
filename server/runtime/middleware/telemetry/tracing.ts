import type { Span, TextMapGetter } from '@opentelemetry/api'
import { onDispose, type H3Event } from 'h3'
import type { Answer, MaybeAnswer } from '../../request/answer.ts'
import type { RawNext } from '../../request/chain.ts'
import type { RequestEvent } from '../../request/event.ts'
import { sentStatusOf } from '../built-in.ts'
import { requestAttributes, spanAttributes, spanName, statusAttributes } from './conventions.ts'
import { Sdk, type Api } from './sdk.ts'

/** A request that has a span or is being timed. */
interface Observed {
  event: RequestEvent
  route: string | undefined
  span: Span | undefined
  /** Set where Node's HTTP instrumentation made the span, and so counts the request. */
  rpc: { route?: string } | undefined
}

/** In the context, and on the event. It is registered, since a mounted app may have its own copy of the framework. */
const OBSERVED = Symbol.for('espalier.telemetry')

const HEADERS: TextMapGetter<RequestEvent> = {
  get: (event, name) => event.headerOf(name.toLowerCase()),
  keys: (event) => [...event.req.headers.keys()],
}

export class Tracing {
  readonly #api: Api
  readonly #sdk: Sdk

  constructor(api: Api) {
    this.#api = api
    this.#sdk = new Sdk(api)
  }

  observe(event: RequestEvent, next: RawNext): MaybeAnswer {
    const { tracer, histogram } = this.#sdk
    if (!(tracer || histogram) || event[OBSERVED]) return next()
    event[OBSERVED] = true
    const { context, propagation, trace, SpanKind, SpanStatusCode } = this.#api
    let active = context.active()

    const outer = active.getValue(OBSERVED) as Observed | undefined
    if (outer?.event.exchange === event.exchange) return next()
    if (outer?.event.plan.kind === 'mount') {
      this.#name(outer, event, routeBelow(outer.event, event))
      return next()
    }

    // A request that a handler makes in-process is another request, so the span around it keeps its name.
    const rpc = outer ? undefined : this.#sdk.rpcMetadataIn(active)
    const given = outer ? undefined : (rpc?.span ?? this.#sdk.serverSpanIn(active))
    const route = event.route?.path
    const shared = requestAttributes(event)
    let own: Span | undefined
    if (tracer && !given) {
      active = propagation.extract(active, event, HEADERS)
      const attributes = { ...shared, ...spanAttributes(event) }
      own = tracer.startSpan(spanName(event.method, route), { kind: SpanKind.SERVER, attributes }, active)
      active = trace.setSpan(active, own)
    }
    const observed: Observed = { event, route, span: given ?? own, rpc }
    this.#name(observed, event, given && route)

    const start = performance.now()
    const end = (status: number): void => {
      const outcome = statusAttributes(status)
      if (status >= 500) own?.setStatus({ code: SpanStatusCode.ERROR })
      own?.setAttributes(outcome).end()
      if (observed.route !== undefined) outcome['http.route'] = observed.route
      if (!rpc) histogram?.record((performance.now() - start) / 1000, { ...shared, ...outcome }, active)
    }
    const result = context.with(active.setValue(OBSERVED, observed), next)
    return result instanceof Promise ? result.then((answer) => whenSent(answer, end)) : whenSent(result, end)
  }

  /** Ties the request's log to a span, and gives the span a route that it did not begin with. */
  #name(observed: Observed, event: RequestEvent, route: string | undefined): void {
    const { span, rpc } = observed
    const ids = span?.spanContext()
    if (ids && this.#api.isSpanContextValid(ids)) event.addLogFields({ trace_id: ids.traceId, span_id: ids.spanId })
    if (route === undefined) return
    observed.route = route
    if (rpc) rpc.route = route
    span?.updateName(spanName(event.method, route)).setAttribute('http.route', route)
  }
}

/** The route of a mounted app, below the prefix of its mount. */
function routeBelow(mount: RequestEvent, { route }: RequestEvent): string | undefined {
  const prefix = mount.route!.path.replace(/\/$/, '')
  return route && (prefix + (route.path === '/' ? '' : route.path) || '/')
}

/** A stream's request lasts until its last byte. */
function whenSent(answer: Answer, end: (status: number) => void): Answer {
  const status = sentStatusOf(answer)
  if (answer.content instanceof ReadableStream) onDispose(answer.event as unknown as H3Event, () => end(status))
  else end(status)
  return answer
}
