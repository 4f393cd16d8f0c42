import { middleware } from './$02.metrics'

export default middleware(async ({ req, route, services }, next) => {
  const response = await next()
  services.metrics.count(req.method, route, response.status)
  return response
})
