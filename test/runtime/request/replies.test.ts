import { Readable } from 'node:stream'
import fc from 'fast-check'
import {
  fromNodeHandler,
  handleCacheHeaders,
  html,
  iterable,
  noContent,
  onDispose,
  redirect,
  setCookie,
  withCacheIsolation,
} from 'h3'
import { createElement } from 'react'
import { describe, expect, test, vi } from 'vitest'
import { reply } from '../../../server/runtime/index.ts'
import { headersOver } from '../../../server/runtime/request/header-list.ts'
import { ask, send } from '../../support/client.ts'
import { memoryApp } from '../../support/memory.ts'

const JSON_TYPE = 'application/json; charset=utf-8'
const TEXT = 'text/plain; charset=utf-8'

describe.each(['in-process', 'over a socket'])('%s', (way) => {
  async function answer(GET: (event) => unknown, middleware: unknown = [], method = 'GET') {
    const app = await memoryApp({ 'middleware/a.ts': { default: middleware }, 'routes/index.ts': { GET } })
    return way === 'in-process' ? ask(app, `${method} /`) : send((await app.listen()).url, `${method} /`)
  }

  test.each<[string, () => unknown, number, string | null, string]>([
    ['an object', () => ({ a: 'é' }), 200, JSON_TYPE, '{"a":"é"}'],
    [
      'a class instance',
      () =>
        new (class {
          a = 1
        })(),
      200,
      JSON_TYPE,
      '{"a":1}',
    ],
    ['an object that looks like a reply', () => ({ status: 404, body: 1 }), 200, JSON_TYPE, '{"status":404,"body":1}'],
    ['a bigint inside data', () => ({ a: [2n ** 64n] }), 200, JSON_TYPE, '{"a":["18446744073709551616"]}'],
    ['null', () => null, 200, JSON_TYPE, 'null'],
    ['false', () => false, 200, JSON_TYPE, 'false'],
    ['zero', () => 0, 200, JSON_TYPE, '0'],
    ['markup', () => '<b>', 200, TEXT, '<b>'],
    ['an empty string', () => '', 200, TEXT, ''],
    ['nothing', () => undefined, 204, null, ''],
    ['a thenable', () => Object.defineProperty({}, 'the' + 'n', { value: (done) => done(1) }), 200, JSON_TYPE, '1'],
    ['an empty reply', () => reply(202), 202, null, ''],
    ['a reply that can have no body', () => reply(204, { a: 1 }), 204, null, ''],
    ['a reply with its own type', () => reply(201, '<a/>', { 'Content-Type': 'text/xml' }), 201, 'text/xml', '<a/>'],
    ['a reply around html', () => reply(404, html`<p>${'<'}</p>`), 404, 'text/html; charset=utf-8', '<p>&lt;</p>'],
    ['bytes', () => Buffer.from('abc').subarray(1), 200, 'application/octet-stream', 'bc'],
    ['a Blob', () => new Blob(['a'], { type: 'text/csv' }), 200, 'text/csv', 'a'],
    ['a web stream', () => new Blob(['a']).stream(), 200, null, 'a'],
    ['a Node stream', () => Readable.from(['a', 'b']), 200, null, 'ab'],
    ["h3's iterable", () => iterable(['a', 'b']), 200, null, 'ab'],
    ["h3's noContent", () => noContent(), 204, null, ''],
    ['a Response', () => new Response('a', { status: 418, headers: { 'content-type': 'x/y' } }), 418, 'x/y', 'a'],
  ])('%s', async (_, handler, status, type, text) => {
    const result = await answer(handler)
    expect([result.status, result.headers.get('content-type'), result.text]).toEqual([status, type, text])
  })

  const used = new Response('once')
  void used.text()
  test.each<[string, (event) => unknown]>([
    ['a function', () => () => {}],
    ['JSX', () => createElement('p')],
    ['an Error', () => new Error('returned')],
    ['a status out of range', () => reply(99)],
    ['a header with a line break', () => reply(200, '', { a: 'b\r\nc: d' })],
    ['a staged header with a line break', (event) => event.res.headers.set('a', 'b\nc')],
    ['a Response that was read', () => used],
  ])('%s is a 500', async (_, handler) => {
    expect(await answer(handler)).toMatchObject({ status: 500, body: { code: 'INTERNAL_SERVER_ERROR' } })
  })

  test("the reply's header wins over a staged one, but cookies and vary add up", async () => {
    const { headers } = await answer((event) => {
      setCookie(event, 'a', 'staged')
      for (const [name, value] of [
        ['x-both', 'staged'],
        ['x-staged', 'staged'],
        ['vary', 'Origin, Accept'],
        ['content-length', '999'],
      ])
        event.res.headers.set(name, value)
      return reply(200, 'hi', [
        ['X-Both', 'reply'],
        ['vary', 'accept, Cookie'],
        ['set-cookie', 'a=reply'],
      ])
    })
    expect(Object.fromEntries(headers)).toMatchObject({
      'x-both': 'reply',
      'x-staged': 'staged',
      vary: 'Origin, accept, Cookie',
      'content-length': '2',
    })
    expect(headers.getSetCookie()).toEqual(['a=staged; Path=/', 'a=reply'])
  })

  test('a middleware sees and changes staged headers, on its response or on the event', async () => {
    const { headers, status } = await answer(
      (event) => {
        for (const name of ['x-list', 'x-gone', 'x-also-gone', 'x-replaced']) event.res.headers.set(name, 'handler')
        return Response.redirect('http://localhost/next')
      },
      async (event, next) => {
        const response = await next()
        response.headers.append('x-list', 'response')
        response.headers.delete('x-gone')
        event.res.headers.append('x-list', 'event')
        event.res.headers.delete('x-also-gone')
        event.res.headers.set('x-replaced', 'event')
        return response
      },
    )
    expect([status, ...['x-list', 'x-gone', 'x-also-gone', 'x-replaced'].map((name) => headers.get(name))]).toEqual([
      302,
      'handler, response, event',
      null,
      null,
      'event',
    ])
  })

  test('a replaced answer leaves no header of its own behind, and a rebuilt one repeats no cookie', async () => {
    const handler = (event) => (setCookie(event, 'a', '1'), redirect('/away'))
    const replaced = await answer(handler, async (_, next) => ({ was: (await next()).headers.get('location') }))
    expect([replaced.body, replaced.headers.get('location'), replaced.headers.getSetCookie().length]).toEqual([
      { was: '/away' },
      null,
      1,
    ])
    const rebuilt = await answer(handler, async (_, next) => {
      const response = await next()
      return new Response(response.body, response)
    })
    expect([rebuilt.status, rebuilt.headers.getSetCookie().length]).toEqual([302, 1])
  })

  test.each([() => ({ a: 1 }), () => Response.json({ a: 1 })])(
    'a middleware can read a clone of the response',
    async (handler) => {
      const result = await answer(handler, async (_, next) => {
        const response = await next()
        response.headers.set('x-body', await response.clone().text())
      })
      expect([result.text, result.headers.get('x-body')]).toEqual(['{"a":1}', '{"a":1}'])
    },
  )

  test('HEAD keeps the length and frees the stream', async () => {
    expect((await answer(() => new Blob(['abc']), [], 'HEAD')).headers.get('content-length')).toBe('3')
    const cancel = vi.fn()
    expect((await answer(() => new ReadableStream({ cancel }), [], 'HEAD')).text).toBe('')
    expect(cancel).toHaveBeenCalledOnce()
  })

  test("h3's cache and dispose helpers work", async () => {
    const disposed = vi.fn()
    const { headers } = await answer((event) => {
      onDispose(event, disposed)
      event.res.headers.set('cache-control', 'private')
      return withCacheIsolation((inner) => (handleCacheHeaders(inner, { maxAge: 5 }), 'a'))(event)
    })
    expect(headers.get('cache-control')).not.toContain('public')
    await vi.waitFor(() => expect(disposed).toHaveBeenCalledOnce())
  })
})

test('Node middleware and handlers work, and lose no cookie', async () => {
  const app = await memoryApp({
    'middleware/a.ts': {
      default: fromNodeHandler((_req, res, next) => (res.setHeader('set-cookie', 'node=1'), next())),
    },
    'routes/a.ts': { GET: (event) => (setCookie(event, 'a', '1'), setCookie(event, 'b', '2'), 'a') },
    'routes/b.ts': { GET: fromNodeHandler((_req, res) => void res.end('from node')) },
  })
  const { url } = await app.listen()
  expect((await send(url, 'GET /a')).headers.getSetCookie()).toHaveLength(3)
  expect((await send(url, 'GET /b')).text).toBe('from node')
})

test('the header list behaves as Headers does', () => {
  const step = fc.tuple(
    fc.constantFrom('set', 'append', 'delete'),
    fc.constantFrom('a', 'A', 'b', 'Set-Cookie', 'not valid'),
    fc.constantFrom('1', ' 2 ', '', 'é', 'x\ny', '表'),
  )
  fc.assert(
    fc.property(fc.array(step), (steps) => {
      const [own, native] = [headersOver([]), new Headers()].map((headers) => {
        const threw = steps.map(([method, name, value]) => {
          try {
            return headers[method](name, value)
          } catch (error) {
            return error instanceof TypeError
          }
        })
        return [
          threw,
          [...headers],
          [...headers.keys()],
          [...new Headers(headers)],
          headers.get('a'),
          headers.has('B'),
          headers.getSetCookie(),
        ]
      })
      expect(own).toEqual(native)
    }),
    { seed: 1 },
  )
})
