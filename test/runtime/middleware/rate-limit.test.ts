import fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { rateLimit } from '../../../server/runtime/middleware/index.ts'
import { clientKey } from '../../../server/runtime/middleware/rate-limit/client-key.ts'
import { MemoryCounter } from '../../../server/runtime/middleware/rate-limit/memory-counter.ts'
import type { RequestEvent } from '../../../server/runtime/request/event.ts'
import { send } from '../../support/client.ts'
import { behind } from './support.ts'

/** The status of a request that is forwarded for each address in turn. */
async function forwarded(trust_proxy: string[], addresses: string[]) {
  const { app } = await behind(rateLimit({ limit: 1, window: 60 }), {}, { config: { server: { trust_proxy } } })
  const { url } = await app.listen()
  const seen = []
  for (const address of addresses)
    seen.push((await send(url, 'GET /', { headers: { 'x-forwarded-for': address } })).status)
  return seen
}

test('a client past the limit is told how long to wait, and is served after that', async () => {
  vi.useFakeTimers({ toFake: ['performance'] })
  onTestFinished(() => void vi.useRealTimers())
  const { request } = await behind(rateLimit({ limit: 2, window: 1.5, store: undefined }))
  const after = async (ms: number) => {
    vi.advanceTimersByTime(ms)
    const { status, headers } = await request('GET /')
    return `${status} ${headers.get('retry-after')}`
  }
  const seen = [await after(0), await after(0), await after(0), await after(1499), await after(1), await after(0)]
  expect(seen).toEqual(['200 null', '200 null', '429 2', '429 1', '200 null', '200 null'])
  expect((await request('GET /')).body).toMatchObject({ status: 429, code: 'TOO_MANY_REQUESTS' })
})

test('two apps with one limiter count apart', async () => {
  const limiter = rateLimit({ limit: 1, window: 60 })
  const [a, b] = [await behind(limiter), await behind(limiter)]
  const seen = [await a.request('GET /'), await b.request('GET /'), await a.request('GET /')]
  expect(seen.map(({ status }) => status)).toEqual([200, 200, 429])
})

test('counts outlive a restart of the services', async () => {
  const { request } = await behind(rateLimit({ limit: 1, window: 60 }), {
    'routes/restart.ts': { GET: async ({ core }: RequestEvent) => core.services.start([], true) },
  })
  expect([(await request('GET /restart')).status, (await request('GET /')).status]).toEqual([200, 429])
})

test('a forwarded address counts only from a trusted proxy', async () => {
  expect(await forwarded([], ['192.0.2.1', '192.0.2.2'])).toEqual([200, 429])
})

test.each([
  ['192.0.2.1', '192.0.2.2', 200],
  ['192.0.2.1', '192.0.2.9, 192.0.2.1', 429],
  ['192.0.2.1', '::ffff:192.0.2.1', 429],
  ['192.0.2.1', '0:0:0:0:0:FFFF:c000:201', 429],
  ['192.0.2.1', '::FFFF:192.0.2.1', 429],
  ['::ffff:192.0.2.1', '::ffff:192.0.2.2', 200],
  ['192.0.2.1:4000', '192.0.2.1:4001', 429],
  ['2001:db8::1', '2001:0DB8:0:0:ffff::2', 429],
  ['2001:db8::1', '[2001:db8::2]:4000', 429],
  ['2001:db8::1', '2001:db8:0:1::1', 200],
])('after %s, %s gets a %i', async (first, second, status) => {
  expect(await forwarded(['127.0.0.1'], [first, second])).toEqual([200, status])
})

test('every spelling of an IPv6 address has the key of its /64', () => {
  const group = fc.oneof(fc.constant(0), fc.nat(0xfffe)).map((value) => value.toString(16))
  const half = fc.array(group, { minLength: 4, maxLength: 4 }).map((groups) => groups.join(':'))
  fc.assert(
    fc.property(half, half, (network, rest) => {
      const short = new URL(`http://[${network}:${rest}]`).hostname.slice(1, -1)
      for (const address of [`${network}:${rest}`, short, `${short}%eth0`])
        expect(clientKey(undefined, address)).toBe(`${network}::/64`)
    }),
    { seed: 1 },
  )
})

test('a key may be async, and the address stands in for a missing one', async () => {
  const { request } = await behind(
    rateLimit({ limit: 1, window: 60, key: async ({ req }) => req.headers.get('x-key') }),
  )
  const long = 'k'.repeat(5000)
  const seen = []
  for (const key of ['a', 'b', 'a', `${long}1`, `${long}2`, `${long}1`, 'unknown', undefined, ''])
    seen.push((await request('GET /', key === undefined ? {} : { 'x-key': key })).status)
  expect(seen).toEqual([200, 200, 429, 200, 200, 429, 200, 200, 429])
  expect(clientKey(long, undefined).length).toBeLessThanOrEqual(64)
})

test('an object is no key', async () => {
  const { request } = await behind(rateLimit({ limit: 1, window: 60, key: () => ({}) as string }))
  expect((await request('GET /')).status).toBe(500)
})

test('a flood of new keys neither grows the table nor frees a limited client', () => {
  const counter = new MemoryCounter(2, 1000, 100)
  counter.count('limited', 0)
  counter.count('limited', 0)
  for (let i = 0; i < 5000; i++) {
    expect(counter.count(`new ${i}`, 1)).toBe(0)
    expect(counter.size).toBeLessThanOrEqual(100)
  }
  expect(counter.count('limited', 2)).toBe(998)
  counter.count('later', 2000)
  expect(counter.size).toBe(1)
})

test('the table stays bounded when every client is limited', () => {
  const counter = new MemoryCounter(0, 1000, 100)
  for (let i = 0; i < 1000; i++) expect(counter.count(`${i}`, 0)).toBe(1000)
  expect(counter.size).toBeLessThanOrEqual(100)
})
