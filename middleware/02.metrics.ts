import { middleware } from './$02.metrics'

export default middleware(async ({ req, route, services }, next) => {
  const start = performance.now()
  const response = await next()
  services.metrics.count(req.method, route, response.status, (performance.now() - start) / 1000)
  return response
})
