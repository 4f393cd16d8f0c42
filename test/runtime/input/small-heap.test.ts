import { fork, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import fc from 'fast-check'
import { afterAll, expect, test } from 'vitest'
import { send } from '../../support/client.ts'
import { memorySource } from '../../support/memory.ts'
import { connect } from '../transport/support.ts'
import { FORM, JSON_TYPE, typed } from './serve.ts'

// Schemas are source text here, which the other process runs.

const LIMIT = 2 * 1024 * 1024
let child: ChildProcess | undefined
let url: string
afterAll(() => void child?.kill())

async function post(spec: string, body: string, type = JSON_TYPE) {
  if (!child?.connected) {
    const source = JSON.stringify(memorySource({ 'routes/index.ts': {} }))
    const execArgv = ['--max-old-space-size=128']
    child = fork(new URL('small-heap-server.mjs', import.meta.url), [source], { execArgv, silent: true })
    url = (await once(child, 'message'))[0]
  }
  expect((await send(url, 'PUT /', { body: spec })).status).toBe(204)
  return send(url, 'POST /', typed(type, body))
}
const check = (schema: string, body: string, type?: string) =>
  post(`{ accepts: ['json', 'form'], body: ${schema} }`, body, type)

const many = <T>(length: number, make: (index: number) => T) => Array.from({ length }, (_, index) => make(index))
const listOf = (item: string, size = LIMIT) =>
  `[${many(Math.floor((size - 2) / (item.length + 1)), () => item).join()}]`
const recordOf = (value: string, count: number) => `{${many(count, (i) => `"k${i.toString(36)}":${value}`).join()}}`
const recordsOf = (value: string, size = LIMIT) =>
  recordOf(recordOf(value, 1000), Math.floor(size / 1000 / (value.length + 8)))
const treeOf = (levels: number, leaf: string): string =>
  levels === 0 ? leaf : `{"a":${treeOf(levels - 1, leaf)},"b":${treeOf(levels - 1, leaf)}}`
const within = (levels: number, inner: string, [open, close] = ['[', ']']) =>
  open.repeat(levels) + inner + close.repeat(levels)
const fields = (count: number, schema: string) => many(count, (i) => `f${i}: ${schema}`).join()
/** In `schema`, T is the schema itself. */
const recursive = (schema: string, z = 'z') => `(() => { const T = ${z}.lazy(() => ${schema}); return T })()`

const RECORD = JSON.stringify({ id: 12345, name: 'Runner bean', tags: ['seed', 'tall'], at: { row: 3, bed: 12 } })
const FIELDS = `id: z.int(), name: z.string(), tags: z.array(z.string()), at: z.object({ row: z.int(), bed: z.int() })`
const ITEM = `z.object({ ${FIELDS} })`
const SLOW = '.refine(() => new Promise((resolve) => setImmediate(resolve, true)))'
const EXPRESSION = `mini.union([mini.int(), mini.object({ a: T, x: mini.int() }), mini.object({ a: T })])`

test.each([
  ['plain', `z.array(${ITEM})`],
  ['z.json()', 'z.json()'],
  ['async at each depth', `z.array(z.object({ ${FIELDS.replaceAll('()', `()${SLOW}`)} })${SLOW})`],
  ['in a set', `z.array(z.any()).transform((items) => new Set(items)).pipe(z.set(${ITEM}${SLOW}))`],
  ['with 60 defaults', `z.array(${ITEM}.extend({ ${fields(60, 'z.int().default(0)')} })${SLOW})`],
  [
    'the last of 10 options',
    `z.array(z.union([${many(9, (i) => `${ITEM}.extend({ f${i}: z.int() })`).join()}, ${ITEM}]))`,
  ],
  ['an intersection', `z.array(${ITEM}.and(z.looseObject({})))`],
])('2 MiB of records pass: %s', async (_, schema) => {
  expect((await check(schema, listOf(RECORD))).text).toBe('ok')
})

const EMPTIES = listOf('{}', LIMIT / 2 - 9000)
const MEMORY = /limit of 48 MiB of memory/
const INVALID = /VALIDATION_ERROR/

test.each<[string, string, () => string, RegExp]>([
  ['a million async checks', 'z.array(z.int().refine(async () => true))', () => listOf('0'), /^ok$/],
  ['too many objects', 'z.json()', () => listOf('{}'), /limit of 350000 objects and lists/],
  ['as many objects as may be', 'z.json()', () => EMPTIES, /^ok$/],
  ['numbers for keys', 'z.json()', () => listOf(`{"1000":"${'x'.repeat(26)}"}`), /^ok$/],
  ['more numbers for keys', 'z.any()', () => listOf(within(200, '0', ['{"34":', '}'])), /objects and lists/],
  ['defaults', `z.array(z.object({ ${fields(30, 'z.array(z.int()).default([])')} }))`, () => EMPTIES, MEMORY],
  ['numbers for keys, far apart', 'z.json()', () => listOf('{"1":0,"2":0,"3":0,"70":0}'), /^ok$|limit of/],
  [
    'many strict options',
    `z.union([${many(90, () => 'z.strictObject({ a: z.int() })').join()}])`,
    () => `{"${'k'.repeat(2e6)}":0}`,
    INVALID,
  ],
  ['dates', 'z.array(z.coerce.date())', () => listOf('0'), MEMORY],
  [
    'a small body and a wide schema',
    `z.array(z.object({ ${fields(900, 'z.int()')} }))`,
    () => listOf('{}', 8000),
    INVALID,
  ],
  ['a small, deep body', recursive('z.array(T)'), () => within(250, listOf('0', 7000)), INVALID],
  [
    'a long key',
    'z.record(z.string(), z.array(z.int()))',
    () => `{"${'k'.repeat(2e6)}":${listOf('""', 900)}}`,
    INVALID,
  ],
  ['options that overlap', recursive(EXPRESSION, 'mini'), () => within(250, '0', ['{"a":', '}']), /^ok$/],
  [
    'options that copy their value',
    recursive('z.union([1, 2].map(() => z.preprocess((list) => list.map?.((one) => one && [...one]), z.tuple([T]))))'),
    () => within(60, '0'),
    /limit of \d+ (steps|MiB)/,
  ],
  ['sides that overlap', recursive('z.array(T).and(z.array(T))'), () => within(200, '0'), /limit of \d+ steps/],
  ['an async tree', recursive(`z.object({ a: T, b: T }).partial()${SLOW}`), () => treeOf(17, '{}'), /^ok$/],
  [
    'wrong keys',
    recursive('z.record(z.string().max(1), T)'),
    () => within(20, '{}', [`${recordOf('0', 9000).slice(0, -1)},"a":`, '}']),
    /limit|VALID/,
  ],
])('%s', async (_, schema, body, outcome) => {
  const { status, text } = await check(schema, body())
  expect(text.slice(0, 300)).toMatch(outcome)
  expect([200, 400]).toContain(status)
})

test("a body that is handed back, and does not match `responses`, is the app's fault", async () => {
  const spec = `{ body: z.any(), responses: { 200: z.array(${ITEM}) } }`
  expect((await post(spec, EMPTIES)).status).toBe(500)
  expect((await post(spec, listOf(RECORD))).status).toBe(200)
})

const LEAVES = [
  ITEM,
  'z.int()',
  'z.string()',
  'z.json()',
  'z.strictObject({})',
  `z.object({ ${fields(20, 'z.int().default(0)')} })`,
]
const WRAPPERS: ((inner: string) => string)[] = [
  (inner) => `${inner}.refine(async () => true)`,
  (inner) => `${inner}.refine(async () => false)`,
  (inner) => `${inner}.transform(async (value) => ({ value }))`,
  (inner) => `${inner}.catch(() => ({}))`,
  (inner) => `z.union([z.boolean(), ${ITEM}, ${inner}])`,
  (inner) => `z.xor([${inner}, z.null()])`,
  (inner) =>
    `z.discriminatedUnion('t', [z.object({ t: z.undefined().optional(), a: ${inner} }), z.object({ t: z.literal(1) })])`,
  (inner) => `${inner}.and(${inner})`,
  (inner) => `z.array(${inner})`,
  (inner) => recursive(`z.union([z.array(T), z.object({ a: T, b: T }), ${inner}])`),
]
/** Each kind of collection, and how a body fills it with an item. */
const COLLECTIONS: [(item: string) => string, typeof listOf][] = [
  [(item) => `z.array(${item})`, listOf],
  [(item) => `z.tuple([z.any()], ${item})`, listOf],
  [(item) => `z.record(z.string(), z.record(z.string(), ${item}))`, recordsOf],
  [(item) => `z.object({}).catchall(z.object({}).catchall(${item}))`, recordsOf],
  [(item) => `z.array(z.any()).transform((all) => new Set(all)).pipe(z.set(${item}))`, listOf],
  [(item) => `z.preprocess((all) => new Map(all.entries()), z.map(z.int(), ${item}))`, listOf],
]

test('any schema answers any body within the limits', { timeout: 600_000 }, async () => {
  const wrappers = fc.array(fc.constantFrom(...WRAPPERS), { minLength: 1, maxLength: 3 })
  const items = fc.constantFrom('0', '{}', '[]', '[0,0,0]', '{"a":{}}', RECORD, within(100, '0'))
  const cases = fc.tuple(fc.constantFrom(...COLLECTIONS), wrappers, fc.constantFrom(...LEAVES), items)
  const property = fc.asyncProperty(cases, async ([[collect, fill], wraps, leaf, item]) => {
    const schema = collect(wraps.reduce((inner, wrap) => wrap(inner), leaf))
    // A body with more objects and lists would not reach the schema.
    const size = Math.min(LIMIT, (345_000 * (item.length + 1)) / (item.split(/[[{]/).length - 1))
    const { status, text } = await check(schema, fill(item, size))
    expect(`${status} ${text.slice(0, 200)}`).toMatch(/^200 ok$|^400 .*(VALIDATION_ERROR|Validating the body)/)
  })
  await fc.assert(property, { seed: 14, numRuns: 20, endOnFailure: true })
})

test.each<[string, string, (index: number) => string, RegExp]>([
  ['deep names', 'z.json()', (i) => `a.k${i}${'.b'.repeat(30)}`, /limit of 200000 objects and lists/],
  ['numbers for keys', 'z.json()', (i) => `a.k${i}${'[1000].b'.repeat(4)}`, /^ok$|limit of/],
  ['huge indexes', 'z.array(z.array(z.array(z.string())))', (i) => `a[${i}${'9'.repeat(99)}][999999][999999]`, /^ok$/],
  ['names that the schema lacks', 'z.object({ b: z.string().optional() })', (i) => `a.k${i}${'.b'.repeat(30)}`, /^ok$/],
  ['options that overlap', recursive(EXPRESSION, 'mini'), (i) => (i ? `k${i}` : `a${'.a'.repeat(31)}`), /^ok$/],
  [
    'sides that overlap',
    recursive('z.object({ a: T.optional() }).and(z.object({ a: T.optional(), n: z.int().optional() }))'),
    (i) => (i ? `k${i}` : `a${'.a'.repeat(30)}.n`),
    /^ok$/,
  ],
])('10,000 nested names: %s', async (_, field, name, outcome) => {
  const { text } = await check(`z.object({ a: ${field} })`, many(10_000, (i) => `${name(i)}=1`).join('&'), FORM)
  expect(text.slice(0, 300)).toMatch(outcome)
})

test('a form is bounded too', async () => {
  const schema = `z.object({ a: z.array(z.string().transform((text) => text.split('')).pipe(z.array(z.int()))) })`
  expect((await check(schema, many(4, () => `a=${'x'.repeat(500_000)}`).join('&'), FORM)).status).toBe(400)
})

test.each([
  ['at once', 0],
  ['in turn', 40],
])('long pipelines on many connections %s leave the server up', async (_, pause) => {
  // A process of its own, since these requests are never answered.
  child?.disconnect()
  await check('z.any()', '1')
  const first = child!
  await send(url, 'PUT /', { body: '{ use: [() => new Promise(() => {})] }' })
  const sockets = many(100, () => connect(url, 'POST / HTTP/1.1\r\nHost: x\r\n\r\n').read().socket)
  await sleep(200)
  for (const socket of sockets) {
    socket.write('POST / HTTP/1.1\r\nHost: x\r\n\r\n'.repeat(2200))
    if (pause) await sleep(pause)
  }
  await expect.poll(() => sockets.filter(({ destroyed }) => destroyed).length, { timeout: 30_000 }).toBeGreaterThan(80)
  expect((await check('z.any()', '1')).status).toBe(200)
  expect(child).toBe(first)
})

test('a long pipeline is served again once the closed ones before it have been answered', async () => {
  child?.disconnect()
  await check('z.any()', '1')
  const request = 'POST / HTTP/1.1\r\nHost: x\r\n\r\n'
  await send(url, 'PUT /', { body: '{ use: [() => new Promise((done) => setTimeout(done, 1000))] }' })
  const sockets = many(12, () => connect(url, request.repeat(2000)).read().socket)
  await expect.poll(() => sockets.some(({ destroyed }) => destroyed), { timeout: 30_000 }).toBe(true)
  for (const socket of sockets) socket.destroy()
  await send(url, 'PUT /', { body: '{}' })
  const answered = async () => {
    const client = connect(url, `${request.repeat(1999)}POST / HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n`).read()
    await new Promise((resolve) => client.socket.once('close', resolve))
    return client.text.match(/HTTP\/1.1 200/g)?.length
  }
  const fourAtOnce = () => Promise.all(many(4, answered))
  await expect.poll(fourAtOnce, { timeout: 30_000, interval: 500 }).toEqual(many(4, () => 2000))
})
