import { reply } from 'espalier'
import { route } from './$metrics'

// Anyone who reaches the process can read this. To keep it private, refuse the path at your proxy.
export const GET = route(async ({ services: { metrics } }) =>
  reply(200, await metrics.text(), { 'content-type': metrics.registry.contentType }),
)
