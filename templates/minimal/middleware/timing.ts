import { middleware } from './$timing'

// Each file in this folder wraps every request. A `_middleware.ts` under routes/ wraps only its own folder.
export default middleware(async (_event, next) => {
  const start = performance.now()
  const response = await next()
  response.headers.append('server-timing', `app;dur=${(performance.now() - start).toFixed(1)}`)
  return response
})
