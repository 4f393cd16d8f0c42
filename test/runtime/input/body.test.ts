import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { defineRoute as route } from '../../../server/runtime/handlers/define.ts'
import { AppError } from '../../../server/runtime/index.ts'
import { submittedFields, type InputSpec } from '../../../server/runtime/input/index.ts'
import type { RequestEvent } from '../../../server/runtime/request/event.ts'
import type { Init } from '../../support/client.ts'
import { FORM, JSON_TYPE, MULTIPART, multipart, serve, TRANSPORTS, typed } from './serve.ts'

const latin1 = (text: string) => Buffer.from(text, 'latin1')
const utf16 = (text: string) => Buffer.from(text, 'utf16le')
const many = <Item>(length: number, item: (index: number) => Item) => Array.from({ length }, (_, i) => item(i))
const keys = (count: number) => JSON.stringify(Object.fromEntries(many(count, (i) => [i, ':'])))
const encoded = (encoding: string, content: string) =>
  typed(MULTIPART, multipart([`name=a\r\nContent-Transfer-Encoding: ${encoding}`, content]))
const nest = (depth: number) => '['.repeat(depth) + ']'.repeat(depth)

const A = '{"a":"é"}'
const READ: [string, Init, unknown][] = [
  ['JSON with a mark', typed('Application/Problem+JSON', `\uFEFF${A}`), { a: 'é' }],
  ['UTF-16 with a mark', typed(`${JSON_TYPE}; charset=utf-8`, utf16(`\uFEFF${A}`).swap16()), { a: 'é' }],
  ['UTF-16 without a mark', typed(JSON_TYPE, utf16(A)), { a: 'é' }],
  ['declared UTF-16', typed('text/plain; charset=UTF-16', utf16('hé').swap16()), 'hé'],
  ['windows-1252', typed('text/csv; charset="windows-1252"', latin1('\x80é')), '€é'],
  ['`__proto__`', typed(JSON_TYPE, '[{"\\u005f_proto__":{"x":1},"constructor":1}]'), [{ constructor: 1 }]],
  ['an empty JSON body', typed(JSON_TYPE, ''), undefined],
  ['an empty body of another type', typed('image/png', ''), undefined],
  ['no body', {}, undefined],
  ['an empty form', typed(FORM, ''), {}],
  ['empty text', typed('text/plain', ''), ''],
  ['a form', typed(FORM, '\uFEFFa=%C3%A9+é&&b=100%&b=%2B=&c'), { a: 'é é', b: ['100%', '+='], c: '' }],
  ['a form in Shift_JIS', typed(`${FORM}; charset=shift_jis`, 'a=%83A'), { a: 'ア' }],
  [
    'multipart',
    typed(MULTIPART, `x\r\n${multipart(['name="%22é"', '\r\n--bb'], ['name=b', ''])}`),
    { '"é': '\r\n--bb', b: '' },
  ],
  [
    "a part's charset",
    typed(MULTIPART, latin1(multipart(['name=a\r\ncontent-type: text/plain; charset=latin1', 'é']))),
    { a: 'é' },
  ],
  [
    "a form's `_charset_`, wherever it stands",
    typed(MULTIPART, latin1(multipart(['name="é"', '\x80'], ['name="_charset_"', 'windows-1252']))),
    { é: '€', _charset_: 'windows-1252' },
  ],
  [
    'names with backslashes, from a browser and from curl',
    typed(MULTIPART, multipart(['name="a\\"; x="y"', '1'], ['name="b\\"c\\""', '2'], ['name="d\\"', '3'])),
    { 'a\\': '1', 'b"c"': '2', 'd\\': '3' },
  ],
  ['a part in base64', encoded('BASE64', 'w6nD\r\nqQ=='), { a: 'éé' }],
  ['a part in quoted-printable', encoded('quoted-printable', '=C3=a9 = \r\nb=3D\r\nc='), { a: 'é b=\r\nc' }],
  ['a part in 8bit', encoded('8bit', '=C3é'), { a: '=C3é' }],
  ['the deepest JSON', typed(JSON_TYPE, nest(256)), JSON.parse(nest(256))],
  ['brackets in a string', typed(JSON_TYPE, JSON.stringify(`\\"${'['.repeat(999)}`)), `\\"${'['.repeat(999)}`],
  [
    'many small objects',
    typed(JSON_TYPE, `[${keys(6000)},${keys(6000)}]`),
    [JSON.parse(keys(6000)), JSON.parse(keys(6000))],
  ],
  ['the most fields', typed(JSON_TYPE, keys(10_000)), JSON.parse(keys(10_000))],
  ['a long list', { json: many(20_000, Number) }, many(20_000, Number)],
]
const REFUSED: [string, Init, number, RegExp][] = [
  ['broken JSON', typed(JSON_TYPE, '{'), 400, /not valid JSON/],
  ['invalid UTF-8', typed(JSON_TYPE, latin1(A)), 400, /UTF-8/],
  ['invalid UTF-16', typed('text/plain; charset=utf-16le', 'abc'), 400, /UTF-16/],
  ['invalid ASCII', typed('text/plain; charset=us-ascii', 'é'), 400, /ASCII/],
  ['an invalid escape', typed(FORM, 'a=%E9'), 400, /UTF-8/],
  ['an invalid part', typed(MULTIPART, latin1(multipart(['name=a', 'é']))), 400, /"a" is not valid UTF-8/],
  ['an unknown charset', typed(`${JSON_TYPE}; charset=nope`, A), 415, /nope/],
  ['another type', typed('image/png', 'x'), 415, /application\/json or .*text/],
  ['no type', { body: latin1(A) }, 415, /no content type/],
  ['a compressed body', typed(JSON_TYPE, A, { 'content-encoding': 'gzip' }), 415, /gzip/],
  ['no boundary', typed('multipart/form-data', multipart()), 400, /boundary/],
  ['a cut upload', typed(MULTIPART, multipart(['name=a', 'x']).slice(0, -7)), 400, /last boundary/],
  ['a nameless part', typed(MULTIPART, multipart(['filename=a', 'x'])), 400, /name/],
  ['broken base64', encoded('base64', 'QQ==QQ=='), 400, /"a" is not valid base64/],
  ['broken quoted-printable', encoded('quoted-printable', 'a=zz'), 400, /"a" is not valid quoted-printable/],
  ['an unknown transfer encoding', encoded('x-uuencode', 'a'), 415, /"a".*x-uuencode/],
  ['an unknown `_charset_`', typed(MULTIPART, multipart(['name=_charset_', 'nope'])), 415, /nope/],
  ['too many lists', typed(JSON_TYPE, `[${'[],'.repeat(350_000)}0]`), 400, /350000 objects and lists/],
  ['deep JSON', typed(JSON_TYPE, nest(257)), 400, /256/],
  ['wide JSON', typed(JSON_TYPE, keys(10_001)), 400, /10000/],
  ['a wide form', typed(FORM, 'a&'.repeat(10_001)), 400, /10000/],
  [
    'wide multipart',
    typed(MULTIPART, multipart(...many<[string, string]>(10_001, () => ['name=a', '']))),
    400,
    /10000/,
  ],
]

describe.each(TRANSPORTS)('%s', (transport) => {
  async function echo(spec: InputSpec = {}, show = (body: unknown) => body) {
    const POST = route({ accepts: ['json', 'form', 'text'], body: z.unknown(), ...spec }, async ({ body }) => ({
      got: await show(body),
    }))
    const request = await serve(transport, { 'routes/index.ts': { POST } })
    return (init: Init) => request('POST /', init)
  }

  test.each(READ)('reads %s', async (_, init, got) => {
    expect((await (await echo())(init)).text).toBe(JSON.stringify({ got }))
  })

  test('an empty form is no body to an optional schema', async () => {
    const post = await echo({ body: z.object({ a: z.string() }).optional() })
    expect(await post(typed(FORM, ''))).toMatchObject({ status: 200, text: '{}' })
  })

  test.each(REFUSED)('refuses %s', async (_, init, status, message) => {
    const code = status === 400 ? 'BAD_REQUEST' : 'UNSUPPORTED_MEDIA_TYPE'
    expect((await (await echo())(init)).body).toEqual({ status, code, message: expect.stringMatching(message) })
  })

  test('reads files, and takes an empty file input for none', async () => {
    const body = z.object({ docs: z.array(z.file()), photo: z.file().optional() })
    const post = await echo({ body }, async (value) => {
      const { docs, photo } = value as z.output<typeof body>
      return [docs[0].name, docs[0].type, await docs[0].text(), photo]
    })
    for (const name of ['filename="表; 1.txt"', "filename=x; filename*=UTF-8''%E8%A1%A8%3B%201.txt"]) {
      const parts = multipart([`${name}; name="docs"\r\nContent-Type: text/csv`, 'hi'], ['name=photo; filename=""', ''])
      expect((await post(typed(MULTIPART, parts))).body).toEqual({ got: ['表; 1.txt', 'text/csv', 'hi', null] })
    }
  })

  test("the first format that fits reads, and a parser's failure is a 400", async () => {
    const parse = async (bytes: Uint8Array) => {
      if (bytes.length === 1) throw new Error('secret')
      if (bytes.length === 2) throw AppError.conflict()
      return bytes.length
    }
    const post = await echo({ accepts: [{ type: 'text/xml', parse }, 'bytes', 'json'] })
    expect((await post(typed('text/xml', 'abc'))).body).toEqual({ got: 3 })
    expect((await post(typed('text/xml', 'a'))).body).toMatchObject({
      status: 400,
      message: 'The body is not valid text/xml',
    })
    expect((await post(typed('text/xml', 'ab'))).status).toBe(409)
    expect((await post(typed(JSON_TYPE, '1'))).body).toEqual({ got: { 0: 49 } })
  })

  test('a form can be read again after any source has failed', async () => {
    const request = await serve(transport, {
      'routes/_error.ts': {
        default: async (_: unknown, event: RequestEvent) => (await submittedFields(event)) ?? null,
      },
      'routes/index.ts': {
        POST: route({ query: z.object({ q: z.int() }) }, () => 1),
        PUT: route({ accepts: ['form'], body: z.object({ a: z.int() }) }, () => 1),
      },
    })
    expect((await request('POST /', typed(FORM, 'a=x'))).body).toEqual([['a', 'x']])
    expect((await request('PUT /', typed(FORM, 'a=x'))).body).toEqual([['a', 'x']])
    expect((await request('POST /', typed(MULTIPART, 'x'))).body).toBeNull()
    expect((await request('POST /', { json: {} })).body).toBeNull()
  })

  test('any bytes give a 2xx or a 4xx', async () => {
    const post = await echo({ body: z.union([z.string(), z.looseObject({ a: z.array(z.number()).optional() })]) })
    const samples = [A, 'a=1&a=%32', multipart(['name="a"', '1'], ["name=b; filename*=utf-8''%41", 'x'])]
    const damaged = fc
      .tuple(fc.constantFrom(...samples), fc.nat(200), fc.nat(4), fc.uint8Array({ maxLength: 3 }))
      .map(([text, at, cut, added]) => Buffer.concat([latin1(text.slice(0, at)), added, latin1(text.slice(at + cut))]))
    const type = fc.constantFrom(JSON_TYPE, FORM, MULTIPART, 'text/plain', 'x', '')
    const charset = fc.constantFrom(
      '',
      '',
      '',
      ...['utf-16', 'latin1', 'gbk', '"', 'replacement'].map((c) => `;charset=${c}`),
    )
    await fc.assert(
      fc.asyncProperty(fc.oneof(fc.uint8Array(), damaged), type, charset, async (bytes, essence, parameter) => {
        expect([200, 400, 415]).toContain((await post(typed(essence + parameter, bytes))).status)
      }),
      { seed: 5, numRuns: 400 },
    )
  })

  test('fields arrive as the platform encodes them', async () => {
    const post = await echo()
    const text = fc.string({ unit: 'grapheme' })
    await fc.assert(
      fc.asyncProperty(
        fc.dictionary(
          text.map((name) => `k${name}`),
          text,
        ),
        async (fields) => {
          const form = new FormData()
          for (const [name, value] of Object.entries(fields)) form.append(name, value)
          for (const encoded of [
            new Response(form),
            new Response(new URLSearchParams(fields)),
            Response.json(fields),
          ]) {
            const init = typed(encoded.headers.get('content-type')!, Buffer.from(await encoded.arrayBuffer()))
            expect((await post(init)).body).toEqual({ got: fields })
          }
        },
      ),
      { seed: 5, numRuns: 40 },
    )
  })
})
