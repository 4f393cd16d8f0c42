import { bodyLimit, readBody } from 'h3'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { defineRoute as route } from '../../../server/runtime/handlers/define.ts'
import { rawBody, rawForm } from '../../../server/runtime/index.ts'
import type { Handler } from '../../../server/runtime/request/chain.ts'
import { FORM, serve, TRANSPORTS, typed } from './serve.ts'

const json = { a: 1 }
const body = z.object({ a: z.number() })
const before = (work: Handler) => ({
  default: async (event: never) => {
    await work(event)
  },
})
const GONE = { status: 500, message: expect.stringMatching(/already been read.*rawBody/) }

describe.each(TRANSPORTS)('%s', (transport) => {
  test('after rawBody, every reader still gets the body', async () => {
    const request = await serve(transport, {
      'middleware/sign.ts': before((event) => Promise.all([rawBody(event), rawBody(event)])),
      'routes/valid.ts': { POST: route({ body }, (event) => event.body) },
      'routes/h3.ts': { POST: readBody },
      'routes/old/_mount.ts': { default: (req: Request) => req.json() },
    })
    for (const path of ['valid', 'h3', 'old/x']) expect((await request(`POST /${path}`, { json })).body).toEqual(json)
  })

  test('after validation, rawBody works and a direct read is a clear 500', async () => {
    const request = await serve(transport, {
      'routes/index.ts': {
        POST: route({ body }, async (event) => [(await rawBody(event)).buffer.byteLength, await event.req.json()]),
        PUT: route({ body }, (event) => event.req.json()),
      },
    })
    expect((await request('POST /', { json })).body).toEqual([7, json])
    expect((await request('PUT /', { json })).body).toMatchObject(GONE)
  })

  test.each<Handler>([({ req }) => req.text(), ({ req }) => req.body!.getReader().read()])(
    'a body that was read directly is gone (%#)',
    async (read) => {
      const request = await serve(transport, {
        'middleware/read.ts': before(read),
        'routes/index.ts': { POST: route({ body }, () => 1), PUT: rawBody, PATCH: readBody },
      })
      for (const method of ['POST', 'PUT', 'PATCH'])
        expect((await request(`${method} /`, { json })).body).toMatchObject(GONE)
    },
  )

  test('a clone that was read leaves the body', async () => {
    const request = await serve(transport, {
      'middleware/peek.ts': before(({ req }) => req.clone().text()),
      'routes/index.ts': { POST: route({ body }, (event) => event.body) },
    })
    expect((await request('POST /', { json })).body).toEqual(json)
  })

  test('rawForm leaves escapes alone', async () => {
    const request = await serve(transport, { 'routes/index.ts': { default: rawForm } })
    expect((await request('GET /?a=%20+&b')).text).toBe('a=%20+&b')
    expect((await request('POST /?a', typed(FORM, 'c=%ff+'))).text).toBe('c=%ff+')
    expect((await request('POST /', { json })).status).toBe(415)
  })

  test("a wrapped route's limit holds, as does h3's", async () => {
    const wrap =
      (inner: Handler): Handler =>
      (event) =>
        inner(event)
    const request = await serve(transport, {
      'routes/index.ts': {
        POST: wrap(route({ bodyLimit: 10, body }, () => 1)),
        PUT: wrap(route({ bodyLimit: 10 }, ({ req }) => req.text())),
        PATCH: wrap(route({ bodyLimit: 10, use: before(rawBody).default, body }, () => 1)),
      },
      'routes/h3.ts': { POST: route({ use: bodyLimit(10), body }, () => 1) },
    })
    for (const line of ['POST /', 'PUT /', 'PATCH /', 'POST /h3']) {
      for (const headers of [{}, { 'transfer-encoding': 'chunked' }] as Record<string, string>[]) {
        expect((await request(line, { json, headers })).status).toBe(200)
        expect((await request(line, { json: { a: 1, b: 'x'.repeat(200_000) }, headers })).status).toBe(413)
      }
    }
  })
})
