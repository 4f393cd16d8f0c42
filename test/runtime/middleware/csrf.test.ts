import { expect, test } from 'vitest'
import { csrf } from '../../../server/runtime/middleware/index.ts'
import { send } from '../../support/client.ts'
import { behind } from './support.ts'

const OTHER = 'https://other.example'
const UPGRADE = { connection: 'upgrade', upgrade: 'WebSocket' }

test.each<[string, Record<string, string>, number]>([
  ['POST', {}, 200],
  ['POST', { origin: '' }, 200],
  ['POST', { 'sec-fetch-site': 'same-origin', origin: 'https://public-name.example' }, 200],
  ['POST', { 'sec-fetch-site': 'same-origin', origin: 'null' }, 200],
  ['POST', { 'sec-fetch-site': 'none' }, 200],
  ['POST', { 'sec-fetch-site': 'same-site', origin: 'https://blog.app.example' }, 403],
  ['POST', { 'sec-fetch-site': 'cross-site' }, 403],
  ['POST', { 'sec-fetch-site': 'cross-site', origin: 'http://app.example' }, 403],
  ['POST', { 'sec-fetch-site': 'cross-site', origin: 'https://partner.example' }, 200],
  ['POST', { origin: 'https://partner.example' }, 200],
  ['POST', { origin: 'http://app.example' }, 200],
  ['POST', { origin: 'https://app.example' }, 200],
  ['POST', { origin: 'https://app.example', host: 'App.Example:443' }, 200],
  ['POST', { origin: 'http://app.example', host: 'app.example:80' }, 200],
  ['POST', { origin: 'http://app.example:8080' }, 403],
  ['POST', { origin: 'null' }, 403],
  ['POST', { origin: OTHER, 'x-forwarded-host': 'other.example' }, 403],
  ['DELETE', { origin: OTHER }, 403],
  ['PROPPATCH', { origin: OTHER }, 403],
  ['GET', { origin: OTHER, 'sec-fetch-site': 'cross-site' }, 200],
  ['HEAD', { origin: OTHER }, 200],
  ['OPTIONS', { origin: OTHER }, 200],
  ['GET', { ...UPGRADE, origin: OTHER }, 403],
  ['GET', { ...UPGRADE, origin: 'http://app.example' }, 200],
  ['GET', UPGRADE, 200],
])('%s with %j is a %i', async (method, headers, status) => {
  const { app } = await behind(csrf({ origins: ['https://partner.example/'] }))
  const { url } = await app.listen()
  expect((await send(url, `${method} /`, { headers: { host: 'app.example', ...headers } })).status).toBe(status)
})

test("a trusted proxy's host and scheme are the app's own", async () => {
  const { app } = await behind(csrf(), {}, { config: { server: { trust_proxy: ['127.0.0.1'] } } })
  const { url } = await app.listen()
  const from = (origin: string) =>
    send(url, 'POST /', { headers: { origin, 'x-forwarded-host': 'app.example', 'x-forwarded-proto': 'https' } })
  expect((await from('https://app.example')).status).toBe(200)
  expect((await from('http://app.example')).body).toMatchObject({ status: 403, code: 'FORBIDDEN' })
})
