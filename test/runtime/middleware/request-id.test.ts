import { expect, test } from 'vitest'
import { requestId } from '../../../server/runtime/middleware/index.ts'
import { behind, recorder } from './support.ts'

const UUID = /^[\da-f-]{36}$/

test('each request has its own id, in locals, the response and the log', async () => {
  const { lines, record } = recorder()
  const { request } = await behind([record, requestId()])
  const ok = await request('GET /')
  expect(ok.body).toEqual({ requestId: ok.headers.get('x-request-id') })
  const id = (await request('GET /fail')).headers.get('x-request-id')
  expect(id).toMatch(UUID)
  expect(id).not.toBe(ok.headers.get('x-request-id'))
  expect(lines).toMatchObject([{ requestId: id, status: 500 }])
})

test.each([
  ['abc-123', true],
  ['Root=1-67891233-abcdef', true],
  ['a'.repeat(128), true],
  ['a'.repeat(129), false],
  ['', false],
  ['a, b', false],
  ['<b>"', false],
  ['é', false],
])('the incoming id %j is kept: %s', async (id, kept) => {
  const { request } = await behind(requestId())
  const { headers } = await request('GET /', { 'x-request-id': id })
  expect(headers.get('x-request-id')).toEqual(kept ? id : expect.stringMatching(UUID))
})
