import { defineService, type AppEvent } from 'espalier'

const METHODS = new Set(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'])

export default defineService({
  start() {
    const requests = counter('http_requests_total', 'Requests answered.')
    const errors = counter('http_errors_total', 'Answers with a status of 400 or more.')

    return {
      /** Counts by pattern and never by URL, so that no client can make the list grow. */
      count(method: string, route: AppEvent['route'], status: number) {
        const labels = { method: METHODS.has(method) ? method : 'OTHER', route: route?.path ?? '', kind: kindOf(route) }
        requests.add(labels)
        if (status >= 400) errors.add({ ...labels, status: String(status) })
      },

      /** This process's counts, in Prometheus's text format. */
      text: () => [...requests.lines(), ...errors.lines(), ''].join('\n'),
    }
  },
})

/** A fallback's path is its prefix, which a route may have too. No file matches a request for a public file. */
function kindOf(route: AppEvent['route']) {
  if (!route) return 'none'
  return /\/_(fallback|mount)\.[^/]+$/.exec(route.file)?.[1] ?? 'route'
}

function counter(name: string, help: string) {
  const counts = new Map<string, number>()
  return {
    add(labels: Record<string, string>) {
      const pairs = Object.entries(labels).map(([label, value]) => `${label}="${escape(value)}"`)
      const series = `${name}{${pairs.join(',')}}`
      counts.set(series, (counts.get(series) ?? 0) + 1)
    },
    lines: () => [
      `# HELP ${name} ${help}`,
      `# TYPE ${name} counter`,
      ...Array.from(counts, ([series, count]) => `${series} ${count}`),
    ],
  }
}

function escape(value: string) {
  return value.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')
}
