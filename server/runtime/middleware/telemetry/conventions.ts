import type { Attributes, MetricOptions } from '@opentelemetry/api'
import type { RequestEvent } from '../../request/event.ts'
import { pathOfTarget } from '../../request/target.ts'
import { METHODS } from '../../table/table.ts'

// The names and values of OpenTelemetry's conventions for HTTP servers.

export const DURATION = 'http.server.request.duration'

export const DURATION_OPTIONS: MetricOptions = {
  description: 'Duration of HTTP server requests.',
  unit: 's',
  advice: { explicitBucketBoundaries: [0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10] },
}

const KNOWN_METHODS = new Set([...METHODS, 'CONNECT', 'QUERY', 'TRACE'])

export function spanName(method: string, route: string | undefined): string {
  const known = KNOWN_METHODS.has(method) ? method : 'HTTP'
  return route === undefined ? known : `${known} ${route}`
}

/** What the span and the histogram share. A client can give none of them a new value, so the series stay few. */
export function requestAttributes({ method, url }: RequestEvent): Attributes {
  return {
    'http.request.method': KNOWN_METHODS.has(method) ? method : '_OTHER',
    'url.scheme': url.protocol === 'https:' ? 'https' : 'http',
  }
}

export function spanAttributes(event: RequestEvent): Attributes {
  const { method, url } = event
  return {
    'http.request.method_original': KNOWN_METHODS.has(method) ? undefined : method,
    'http.route': event.route?.path,
    'url.path': pathOfTarget(event.exchange.target),
    'server.address': url.hostname.replace(/^\[(.*)\]$/, '$1'),
    'server.port': Number(url.port) || (url.protocol === 'https:' ? 443 : 80),
    'client.address': event.exchange.ip,
    'user_agent.original': event.headerOf('user-agent'),
  }
}

/** A 4xx is the client's error, and not the server's. */
export function statusAttributes(status: number): Attributes {
  return status < 500
    ? { 'http.response.status_code': status }
    : { 'http.response.status_code': status, 'error.type': String(status) }
}
