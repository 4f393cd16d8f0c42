import { defineService, type AppEvent } from 'espalier'
import { Counter, Histogram, Registry } from 'prom-client'

const METHODS = new Set(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'])

export default defineService({
  start() {
    // Not prom-client's global registry, which refuses a name that it has seen: this runs again after a save, and in tests.
    const registry = new Registry()
    const common = { registers: [registry], labelNames: ['method', 'route', 'kind'] }
    const requests = new Counter({ ...common, name: 'http_requests_total', help: 'Requests answered.' })
    const errors = new Counter({
      ...common,
      name: 'http_errors_total',
      help: 'Answers with a status of 400 or more.',
      labelNames: [...common.labelNames, 'status'],
    })
    const durations = new Histogram({
      ...common,
      name: 'request_duration_seconds',
      help: 'Time until an answer starts.',
    })

    return {
      /** Give a metric of your own `registers: [registry]`. */
      registry,

      /** Counts by pattern and never by URL, so that no client can make the list grow. */
      count(method: string, route: AppEvent['route'], status: number, seconds?: number) {
        const labels = { method: METHODS.has(method) ? method : 'OTHER', route: route?.path ?? '', kind: kindOf(route) }
        requests.inc(labels)
        if (status >= 400) errors.inc({ ...labels, status })
        if (seconds !== undefined) durations.observe(labels, seconds)
      },

      /** This process's figures, in Prometheus's text format. */
      text: () => registry.metrics(),
    }
  },
})

/** A fallback's path is its prefix, which a route may have too. No file matches a request for a public file. */
function kindOf(route: AppEvent['route']) {
  if (!route) return 'none'
  return /\/_(fallback|mount)\.[^/]+$/.exec(route.file)?.[1] ?? 'route'
}
