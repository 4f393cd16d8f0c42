import { setImmediate } from 'node:timers/promises'
import fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { createApplication } from '../../../server/runtime/app/application.ts'
import { reply, route } from '../../../server/runtime/index.ts'
import { cache, compress, etag } from '../../../server/runtime/middleware/index.ts'
import type { RawMiddleware } from '../../../server/runtime/request/chain.ts'
import type { RequestEvent } from '../../../server/runtime/request/event.ts'
import { ask } from '../../support/client.ts'
import { memorySource } from '../../support/memory.ts'
import { headersOf, textOf } from './support.ts'

const [SECONDS, STALE] = [1000, 1000]
const maybe = <T>(...values: T[]) => fc.constantFrom<T | undefined>(undefined, ...values)

const request = fc.record({
  user: maybe('ada', 'bob'),
  by: fc.constantFrom('cookie', 'authorization', 'x-user'),
  language: maybe('nb'),
  tenant: maybe('t'),
  mark: fc.constantFrom('', '', '', '', '', 'cookie', 'private', 'private-late', 'fail', 'banned'),
  encoding: maybe('gzip'),
  /** Turns of the event loop: before the request, in the guard, in the handler, and on the way out. */
  turns: fc.tuple(fc.nat(6), fc.nat(2), fc.nat(4), fc.nat(2)),
  secondsBefore: fc.constantFrom(0, 0, 0, 0, 0, 600, 1500),
})

const setting = fc.record({
  order: fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 }),
  inUse: fc.nat(5),
  hasKey: fc.boolean(),
  requests: fc.array(request, { minLength: 8, maxLength: 24 }),
})

async function turns(count: number) {
  for (let i = 0; i < count; i++) await setImmediate()
}

const userOf = (event: RequestEvent) =>
  event.headerOf('cookie') ?? event.headerOf('authorization') ?? (event.locals.user as string | undefined)

test("no user, header or timing gives a request another's answer", async () => {
  let now = 0
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => now * 1000)
  onTestFinished(() => spy.mockRestore())
  let [hits, staleHits] = [0, 0]

  const property = fc.asyncProperty(setting, async ({ order, inUse, hasKey, requests }) => {
    const idOf = (event: RequestEvent) => Number(event.headerOf('x-id'))
    const guard: RawMiddleware = async (event, next) => {
      const { mark, turns: counts } = requests[idOf(event)]
      await turns(counts[1])
      return mark === 'banned' ? reply(403) : next({ user: event.headerOf('x-user') })
    }
    const stamp: RawMiddleware = async (event, next) => {
      const id = idOf(event)
      event.res.headers.append('set-cookie', `visit=${id}`)
      const pending = next()
      await turns(1)
      event.res.headers.set(`x-seen-${id}`, 'yes')
      const { headers } = await pending
      await turns(requests[id].turns[3])
      headers.append('vary', 'Accept-Language')
      if (requests[id].mark === 'private-late') headers.set('cache-control', 'private')
      sentAt[id] = now
    }
    const handler = async (event: RequestEvent) => {
      const id = idOf(event)
      const { mark, turns: counts } = requests[id]
      await turns(counts[2])
      if (mark === 'fail') throw new Error('failed')
      if (mark === 'cookie') event.res.headers.append('set-cookie', `own=${id}`)
      if (mark === 'private') event.res.headers.set('cache-control', 'private')
      event.res.headers.set('x-made-by', `${id}`)
      madeAt[id] = now
      return {
        id,
        user: userOf(event),
        language: event.headerOf('accept-language'),
        ...(event.valid.headers as object),
      }
    }

    const [sentAt, madeAt, askedAt]: number[][] = [[], [], []]
    const cached = cache({ seconds: SECONDS, stale: STALE, key: hasKey ? (userOf as never) : undefined })
    const chain = order.map((index) => [cached, guard, stamp, compress({ threshold: 1 }), etag()][index])
    const spec = { use: chain.slice(inUse), headers: z.object({ tenant: z.string().optional() }) }
    const modules = {
      'routes/_middleware.ts': { default: chain.slice(0, inUse) },
      'routes/index.ts': { GET: route(spec as never, handler as never) },
    }
    const config = { server: { request_timeout: 0 }, logging: { level: 'silent' } }
    const app = await createApplication(memorySource(modules), { config })

    const pending = []
    for (const [id, { user, by, language, tenant, encoding, ...timing }] of requests.entries()) {
      await turns(timing.turns[0])
      askedAt[id] = now += timing.secondsBefore
      const given = { 'x-id': `${id}`, [by]: user, 'accept-language': language, tenant, 'accept-encoding': encoding }
      const headers = JSON.parse(JSON.stringify(given))
      pending.push(ask(app, 'GET /', { headers }))
    }
    const results = await Promise.all(pending)
    await app.stop()

    for (const [id, result] of results.entries()) {
      const { user, language, tenant, mark } = requests[id]
      expect(result.status === 403).toBe(mark === 'banned')
      if (result.status === 500) expect(mark).toBe('fail')
      if (result.status !== 200) continue

      const { id: maker, ...seen } = JSON.parse(textOf(result))
      expect(seen).toEqual({ user, language, tenant })
      expect(headersOf(result, /^x-/)).toEqual({ 'x-made-by': `${maker}`, [`x-seen-${id}`]: 'yes' })
      expect(result.headers.getSetCookie().filter((cookie) => !cookie.endsWith(`=${id}`))).toEqual([])
      if (maker === id) continue

      const age = askedAt[id] - Math.max(sentAt[maker], madeAt[maker])
      expect([requests[maker].mark, hasKey || user === undefined, age < SECONDS + STALE]).toEqual(['', true, true])
      hits++
      if (age > SECONDS) staleHits++
    }
  })
  await fc.assert(property, { seed: 17, numRuns: 150 })
  // A cache that kept nothing would pass all of the above.
  expect([hits > 50, staleHits > 10]).toEqual([true, true])
})
