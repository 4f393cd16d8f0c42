import { expect, test } from 'vitest'
import { z } from 'zod'
import { defineRoute as route } from '../../../server/runtime/handlers/define.ts'
import type { AppError } from '../../../server/runtime/index.ts'
import type { Handler } from '../../../server/runtime/request/chain.ts'
import { reply } from '../../../server/runtime/request/reply.ts'
import { serve } from './serve.ts'

const user = { name: 'a', hash: 'secret' }
const shown = z.object({ name: z.string() })
const responses = { 200: shown, 201: shown.refine(async () => true), 202: z.void(), 404: shown }
const FAILURE = { status: 500, code: 'INTERNAL_SERVER_ERROR', message: 'Internal server error' }
const staged =
  (status: number): Handler =>
  ({ res }) => {
    res.status = status
    return user
  }

test.each<[string, Handler, number, unknown]>([
  ['a value', () => user, 200, { name: 'a' }],
  ['a promise', async () => user, 200, { name: 'a' }],
  ['a reply', () => reply(201, user), 201, { name: 'a' }],
  ['a staged status', staged(404), 404, { name: 'a' }],
  ['no body', () => reply(202), 202, ''],
  ['a Response', () => Response.json(user, { status: 203 }), 203, user],
  ['an undeclared 4xx', () => reply(409, user), 409, user],
  ['a mismatch', () => ({ name: 1 }), 500, FAILURE],
  ['an undeclared 2xx', staged(203), 500, FAILURE],
  ['an undeclared 204', () => undefined, 500, FAILURE],
])('%s', async (_, handler, status, body) => {
  const request = await serve('in-process', { 'routes/index.ts': { GET: route({ responses }, handler) } })
  const result = await request('GET /')
  expect([result.status, result.body]).toEqual([status, body])
})

test("a fallback's value is checked as a 404, and a reply keeps its headers", async () => {
  const request = await serve('in-process', {
    'routes/_fallback.ts': { default: route({ responses: { 404: shown } }, () => user) },
    'routes/new.ts': { GET: route({ responses }, () => reply(201, user, { location: '/a' })) },
  })
  expect((await request('GET /x')).body).toEqual({ name: 'a' })
  expect((await request('GET /new')).headers.get('location')).toBe('/a')
})

test("a mismatch's source names the file and the field", async () => {
  const request = await serve('in-process', {
    'routes/_error.ts': { default: (error: AppError) => String(error.source) },
    'routes/me.ts': { GET: route({ responses }, () => ({})) },
  })
  expect((await request('GET /me')).text).toMatch(/routes\/me\.ts .*responses\[200\].*name: /)
})
