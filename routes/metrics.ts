import { reply } from 'espalier'
import { route } from './$metrics'

// Anyone who reaches the process can read this. To keep it private, refuse the path at your proxy.
export const GET = route(({ services }) =>
  reply(200, services.metrics.text(), { 'content-type': 'text/plain; version=0.0.4; charset=utf-8' }),
)
