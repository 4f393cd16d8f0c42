import { createApp } from 'espalier/app'
import { afterAll, expect, test } from 'vitest'

const app = await createApp()
afterAll(() => app.stop())

test('greets by name', async () => {
  const response = await app.request('/?name=gardener')

  expect(response.status).toBe(200)
  expect(response.headers.get('server-timing')).toMatch(/^app;dur=/)
  expect(await response.json()).toEqual({ message: 'Hello, gardener!' })
})
