import { expect, test } from 'vitest'
import { app, client, ownApp } from './support.ts'

test('health is UP, with the headers that every answer has', async () => {
  const { data, response } = await client().get('/health')
  expect(data).toMatchObject({ status: 'UP', components: { db: { status: 'UP' } } })
  expect(response.headers.get('x-request-id')).toBeTruthy()
  expect(response.headers.get('x-content-type-options')).toBe('nosniff')
})

test('the API is described', async () => {
  const { data } = await client().get('/openapi.json')
  expect(data?.paths['/api/v1/notes/{id}'].patch.summary).toBe('Change a note')
  expect(data?.paths['/api/v1/notes/{id}'].patch.security).toEqual([{ bearerAuth: [] }])
  expect(data?.paths['/notes'].get.security).toEqual([{ session: [] }])
  expect(data?.paths['/api/v1/session'].post.responses).toHaveProperty('429')
})

test('metrics count by pattern, and keep a fallback apart from the route at its path', async () => {
  const own = await ownApp({})
  for (const path of ['/', '/a', '/b', '/api/v1/notes/1', '/api/v1/notes/2']) await own.request(path)
  await own.request('/api/a', { method: 'MADEUP' })

  const lines = (await (await own.request('/metrics')).text()).split('\n')
  expect(lines.filter((line) => line.startsWith('http_'))).toEqual([
    'http_requests_total{method="GET",route="/",kind="route"} 1',
    'http_requests_total{method="GET",route="/",kind="fallback"} 2',
    'http_requests_total{method="GET",route="/api/v1/notes/[id]",kind="route"} 2',
    'http_requests_total{method="OTHER",route="/api",kind="fallback"} 1',
    'http_errors_total{method="GET",route="/",kind="fallback",status="404"} 2',
    'http_errors_total{method="GET",route="/api/v1/notes/[id]",kind="route",status="401"} 2',
    'http_errors_total{method="OTHER",route="/api",kind="fallback",status="404"} 1',
  ])
})

test('metrics escape their labels', async () => {
  app.services.metrics.count('GET', { path: '/"a"\\\n', file: 'routes/a.ts' }, 200)
  expect(await app.services.metrics.text()).toContain(String.raw`route="/\"a\"\\\n"`)
})

test('metrics time each route, in seconds', async () => {
  const own = await ownApp({})
  const start = performance.now()
  await own.request('/health')
  const elapsed = (performance.now() - start) / 1000

  const response = await own.request('/metrics')
  expect(response.headers.get('content-type')).toBe('text/plain; version=0.0.4; charset=utf-8')
  const text = await response.text()
  expect(text).toContain('request_duration_seconds_bucket{le="+Inf",method="GET",route="/health",kind="route"} 1')
  const sum = Number(/^request_duration_seconds_sum\S+ (.+)$/m.exec(text)![1])
  expect(sum).toBeGreaterThan(0)
  expect(sum).toBeLessThanOrEqual(elapsed)
})
