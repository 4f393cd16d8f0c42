import { expect, test } from 'vitest'
import { reply } from '../../../server/runtime/index.ts'
import { securityHeaders } from '../../../server/runtime/middleware/index.ts'
import { behind, headersOf } from './support.ts'

test('every kind of response has the set', async () => {
  const { request } = await behind(securityHeaders())
  for (const line of ['GET /', 'GET /fail', 'GET /nope']) {
    expect(headersOf(await request(line), /^x-|policy|security|cluster/)).toEqual({
      'content-security-policy': "base-uri 'self'; object-src 'none'",
      'cross-origin-opener-policy': 'same-origin',
      'cross-origin-resource-policy': 'same-origin',
      'origin-agent-cluster': '?1',
      'referrer-policy': 'strict-origin-when-cross-origin',
      'strict-transport-security': 'max-age=31536000; includeSubDomains',
      'x-content-type-options': 'nosniff',
      'x-frame-options': 'SAMEORIGIN',
      'x-permitted-cross-domain-policies': 'none',
      'x-xss-protection': '0',
    })
  }
})

test('an option replaces, adds or removes a header', async () => {
  const { request } = await behind(
    securityHeaders({
      'content-security-policy': `\n  default-src 'self';\r\n  img-src *\n`,
      'permissions-policy': 'camera=()',
      'strict-transport-security': false,
      'x-frame-options': undefined,
    }),
  )
  expect(headersOf(await request('GET /'), /security|^permissions|frame/)).toEqual({
    'content-security-policy': "default-src 'self'; img-src *",
    'permissions-policy': 'camera=()',
    'x-frame-options': 'SAMEORIGIN',
  })
})

test("a reply's header, and a folder's own set, win", async () => {
  const { request } = await behind(securityHeaders(), {
    'routes/own.ts': { GET: () => reply(200, 'ok', { 'X-Frame-Options': 'DENY' }) },
    'routes/embed/_middleware.ts': { default: securityHeaders({ 'x-frame-options': false }) },
    'routes/embed/index.ts': { GET: () => 'ok' },
  })
  expect((await request('GET /own')).headers.get('x-frame-options')).toBe('DENY')
  expect(headersOf(await request('GET /embed'), /-options$/)).toEqual({ 'x-content-type-options': 'nosniff' })
})

test("an option's name matches in any case, as a header's does", async () => {
  const { request } = await behind(securityHeaders({ 'X-Frame-Options': 'DENY' } as object))
  expect((await request('GET /')).headers.get('x-frame-options')).toBe('DENY')
})
