import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { build, type Rolldown } from 'vite'
import { expect, test } from 'vitest'
import { createClient, type ClientOptions } from '../../server/client/index.ts'
import { AppError, reply, type AppEvent } from '../../server/runtime/index.ts'
import { memoryApp } from '../support/memory.ts'

type Result = { ok: boolean; status: number; data?: unknown; error?: unknown; response: Response }
type Untyped = Record<'get' | 'post' | 'head', (path: string, options?: object) => Promise<Result>>

const client = (options?: ClientOptions) => createClient(options) as unknown as Untyped

/** The request that a call makes. */
async function sent(path: string, call?: object, options?: ClientOptions): Promise<Request> {
  let seen: Request | undefined
  await client({ ...options, fetch: (request) => ((seen = request), new Response()) }).post(path, call)
  return seen!
}

const answered = (response: Response) => client({ fetch: () => response }).get('/')
const echo = { GET: (event: AppEvent) => event.params }

test('params arrive exactly as they were given', async () => {
  const app = await memoryApp({
    'routes/p/[id].ts': echo,
    'routes/t/a %3F%25é\\[id]%5B .json.ts': echo,
    'routes/w/[...id].ts': echo,
  })
  const api = client({ baseUrl: (await app.listen()).url })
  const paths = app.manifest.routes.map(({ path }) => path)
  const piece = fc.constantFrom(...'a / ? # % %2F %2e . \\ [ ] [id] $& + é 😀 \n'.split(' '), ' ', '\t')
  const value = fc.array(piece, { minLength: 1, maxLength: 5 }).map((pieces) => pieces.join(''))
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...paths), value, async (path, id) => {
      fc.pre(!/(^|[/\\])\.\.?([/\\]|$)/.test(id))
      expect((await api.get(path, { params: { id } })).data).toEqual({ id })
    }),
    { seed: 1, numRuns: 200 },
  )
})

test.each([
  ['/p/[id]', ''],
  ['/p/[id]', '.'],
  ['/p/[id]', '..'],
  ['/p/[id]', undefined],
  ['/p/[[id]]', ''],
  ['/p/[...id]', ''],
  ['/p/[...id]', 'a/../b'],
  ['/p/[...id]', 'a/.'],
])('%s refuses %j', async (path, id) => {
  await expect(sent(path, { params: { id } })).rejects.toThrow(`The param "id" of ${path}`)
})

test.each([
  [undefined, '/[[lang]]/docs/[[...page]]', {}, 'http://localhost/docs'],
  [undefined, '/[[lang]]/docs/[[...page]]', { lang: 0, page: 'a/b' }, 'http://localhost/0/docs/a/b'],
  [undefined, '/[[constructor]]', {}, 'http://localhost/'],
  [undefined, '/[...rest]', { rest: '/other.test/a' }, 'http://localhost//other.test/a'],
  ['http://app.test/', '/users/', {}, 'http://app.test/users/'],
  ['http://app.test/v1/', '/users', {}, 'http://app.test/v1/users'],
  [new URL('http://app.test/v1?key=1'), '/', {}, 'http://app.test/v1/?key=1'],
])('the base %s and %s with %j give %s', async (baseUrl, path, params, url) => {
  expect((await sent(path, { params }, { baseUrl })).url).toBe(url)
})

test('with nowhere to send, it says what is missing', async () => {
  await expect(client().get('/')).rejects.toThrow('needs a baseUrl or a fetch')
})

test('a query repeats arrays, spells dates and skips what has no value', async () => {
  const query = { tag: ['a&b', 1], at: new Date(0), no: undefined, none: null, off: false, empty: '' }
  expect(new URL((await sent('/', { query })).url).search).toBe(
    '?tag=a%26b&tag=1&at=1970-01-01T00%3A00%3A00.000Z&off=false&empty=',
  )
})

test.each([
  [{}, null, ''],
  [{ body: { a: [1] } }, 'application/json', '{"a":[1]}'],
  [{ body: null }, 'application/json', 'null'],
  [{ body: 0 }, 'application/json', '0'],
  [{ json: 'a' }, 'application/json', '"a"'],
  [{ body: 'a' }, 'text/plain;charset=UTF-8', 'a'],
  [{ body: '<a/>', headers: { 'Content-Type': 'application/xml' } }, 'application/xml', '<a/>'],
  [{ body: Buffer.from('ab').subarray(1) }, 'application/octet-stream', 'b'],
  [{ body: new Blob(['a'], { type: 'image/png' }) }, 'image/png', 'a'],
  [{ body: new Blob(['a']).stream() }, 'application/octet-stream', 'a'],
  [{ form: { a: [1, 2], b: undefined } }, 'application/x-www-form-urlencoded;charset=UTF-8', 'a=1&a=2'],
])('%o is sent as %s', async (call, type, text) => {
  const request = await sent('/', call)
  expect([request.headers.get('content-type'), await request.text()]).toEqual([type, text])
})

test.each(['body', 'form'])('a %s that holds files is multipart, whatever type the client sets', async (key) => {
  const call = { [key]: { n: 1, files: [new File(['a'], 'a.txt'), new File(['b'], 'b.txt')] } }
  const form = await (await sent('/', call, { headers: { 'content-type': 'application/json' } })).formData()
  expect([...form].map(([name, value]) => [name, (value as File).name ?? value])).toEqual([
    ['n', '1'],
    ['files', 'a.txt'],
    ['files', 'b.txt'],
  ])
})

test("a call's headers win over the client's, and those over the defaults", async () => {
  const request = await sent('/', { headers: [['B', 'call']] }, { headers: { a: 'client', b: 'client' } })
  expect(Object.fromEntries(request.headers)).toEqual({ accept: 'application/json', a: 'client', b: 'call' })
})

test('results carry data or an error, and a response that can still be read', async () => {
  const app = await memoryApp({
    'routes/json.ts': { GET: () => ({ at: new Date(0) }) },
    'routes/text.ts': { GET: () => '1' },
    'routes/bytes.ts': { GET: () => new Uint8Array(3) },
    'routes/none.ts': { GET: () => undefined },
    'routes/thrown.ts': { GET: () => Promise.reject(AppError.conflict('Taken').withDetails([1])) },
    'routes/own.ts': { GET: () => reply(503, { status: 'DOWN', since: 1 }) },
  })
  const api = client({ fetch: app.fetch })
  const json = await api.get('/json')
  expect(json).toMatchObject({ ok: true, status: 200, data: { at: '1970-01-01T00:00:00.000Z' } })
  expect(await json.response.json()).toEqual(json.data)
  expect(await api.head('/json')).toMatchObject({ status: 200, data: undefined })
  expect(await api.get('/none')).toMatchObject({ status: 204, data: undefined })
  expect((await api.get('/text')).data).toBe('1')
  expect(((await api.get('/bytes')).data as Blob).size).toBe(3)
  expect((await api.get('/thrown')).error).toEqual({ status: 409, code: 'CONFLICT', message: 'Taken', details: [1] })
  expect((await api.get('/own')).error).toMatchObject({ status: 503, code: 'HTTP_503', since: 1 })
})

test.each([
  ['text/html', '<h1>Down</h1>', { details: '<h1>Down</h1>' }],
  ['application/json', '{"cut', { details: '{"cut' }],
  ['application/problem+json', '{"code":7,"constructor":1}', { constructor: 1 }],
  ['application/json', 'null', {}],
])("a proxy's error as %s, %s, has a status, a code and a message", async (type, body, more) => {
  const { error } = await answered(new Response(body, { status: 502, headers: { 'content-type': type } }))
  expect(error).toEqual({ status: 502, code: 'HTTP_502', message: 'HTTP 502', ...more })
})

const TAKEN = [{ in: 'body', field: 'name', message: 'Taken' }]

test.each([
  [AppError.conflict().withFieldErrors([{ field: 'name', message: 'Taken' }]), TAKEN],
  [AppError.conflict(), []],
  [{ details: { errors: ['Taken', null] } }, []],
  [{ fieldErrors: { name: ['Taken'] } }, { name: ['Taken'] }],
])('the field errors of %j are %j', async (body, fieldErrors) => {
  expect((await answered(Response.json(body, { status: 409 }))).error).toHaveProperty('fieldErrors', fieldErrors)
})

test('an endless stream is left unread', async () => {
  const result = await answered(
    new Response(new ReadableStream(), { headers: { 'content-type': 'text/event-stream' } }),
  )
  expect([result.data, result.response.bodyUsed]).toEqual([undefined, false])
})

test('a signal aborts the call', async () => {
  const controller = new AbortController()
  const app = await memoryApp({
    'routes/index.ts': {
      GET: ({ signal }: AppEvent) =>
        new Promise((resolve) => (signal.addEventListener('abort', resolve), controller.abort())),
    },
  })
  const call = client({ baseUrl: (await app.listen()).url }).get('/', { signal: controller.signal })
  await expect(call).rejects.toMatchObject({ name: 'AbortError' })
})

test('the client is under 2 kB gzipped, and holds only its own code', async () => {
  const entry = fileURLToPath(new URL('../../lib/client/index.js', import.meta.url))
  const { output } = (await build({
    configFile: false,
    logLevel: 'silent',
    build: { write: false, rolldownOptions: { input: entry, preserveEntrySignatures: 'strict' } },
  })) as Rolldown.RolldownOutput
  expect(output[0].exports).toEqual(['createClient'])
  expect(output[0].moduleIds.filter((id) => !/\/lib\/(?:client|shared)\//.test(id))).toEqual([])
  expect(gzipSync(output[0].code).length).toBeLessThan(2000)
})
