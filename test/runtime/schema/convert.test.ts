import fc from 'fast-check'
import { expect, test } from 'vitest'
import { z } from 'zod'
import * as mini from 'zod/mini'
import { converterFor } from '../../../server/runtime/schema/convert.ts'

const FAILS = Symbol('fails')
const SEEDED = { seed: 5, numRuns: 300 }

function read(schema: z.core.$ZodType, value: unknown): unknown {
  const result = z.safeParse(schema, converterFor(schema)(value))
  return result.success ? result.data : FAILS
}

const nested: z.ZodType = z.lazy(() => z.union([z.number(), z.array(nested)]))
const shapes = z.discriminatedUnion('v', [
  z.object({ v: z.literal(1), x: z.string() }),
  z.object({ v: z.literal(2), x: z.number() }),
])
const alike = z.union([z.object({ k: z.literal('a'), x: z.number() }), z.object({ k: z.literal('b'), x: z.string() })])

const CASES: [string, z.core.$ZodType, unknown, unknown][] = [
  ['a number', z.number(), '-1.5e2', -150],
  ...['0x10', ' ', ' 5', 'Infinity', '1e999', '1,5', '', '9007199254740993'].map((text): (typeof CASES)[number] => [
    `${JSON.stringify(text)} as a number`,
    z.number(),
    text,
    FAILS,
  ]),
  ['a string as typed', z.string(), '007', '007'],
  ['an empty string', z.string().optional(), '', ''],
  ['a boolean', z.array(z.boolean()), ['TRUE', 'Off', '1', 'no'], [true, false, true, false]],
  ['no boolean', z.boolean(), 'constructor', FAILS],
  ['a bigint', z.bigint(), '9007199254740993', 9007199254740993n],
  ['a day', z.date(), '2024-02-29', new Date('2024-02-29')],
  ['a time without a zone', z.date(), '2024-02-29T10:30', new Date('2024-02-29T10:30Z')],
  ['a time with a zone', z.date(), '2024-03-01T00:30:00+02:00', new Date('2024-02-29T22:30Z')],
  ['a day that does not exist', z.date(), '2023-02-30', FAILS],
  ['an ambiguous day', z.date(), '01/02/2024', FAILS],
  ['wrappers', z.number().nullable().readonly().optional().nonoptional(), '5', 5],
  ['a default', z.number().default(3), '', 3],
  ['a prefault', z.number().prefault(3), '', 3],
  ['a catch', z.number().catch(3), '4', 4],
  ['a transform', z.number().transform((n) => n + 1), '5', 6],
  ['a preprocess that lets text through', z.preprocess((v) => v ?? 0, z.number()), '5', 5],
  ['a preprocess that converts', z.preprocess((v) => v === 'true', z.boolean()), 'true', true],
  ['a preprocess that splits', z.preprocess((v: string) => v.split(','), z.array(z.string())), 'a,b', ['a', 'b']],
  ['a numeric enum', z.enum({ Low: 1, High: 2 }), '2', 2],
  ['an enum of digits', z.enum(['1', '2']), '2', '2'],
  ['an empty choice', z.enum(['a']).optional(), '', undefined],
  ['a boolean literal', z.literal(true), 'on', true],
  ['a union, in order', z.union([z.string(), z.number()]), '5', '5'],
  ['a union, by its checks', z.union([z.email(), z.number()]), '5', 5],
  ['a refined union', z.union([z.boolean().refine(Boolean), z.number()]), '5', 5],
  ['a union of objects', alike, { k: 'b', x: '5' }, { k: 'b', x: '5' }],
  ['a tagged union', shapes, { v: '2', x: '5' }, { v: 2, x: 5 }],
  [
    'an intersection',
    z.object({ a: z.number() }).and(z.object({ b: z.boolean() })),
    { a: '1', b: '1' },
    { a: 1, b: true },
  ],
  ['a record', z.record(z.string(), z.number()), { constructor: '1', b: '' }, { constructor: 1 }],
  ['a catchall', z.object({ a: z.string() }).catchall(z.number()), { a: '1', b: '1' }, { a: '1', b: 1 }],
  ['an inherited name', z.object({ constructor: z.string().optional() }), {}, {}],
  ['one item', z.array(z.number()), '5', [5]],
  ['a tuple', z.tuple([z.string(), z.number()], z.boolean()), ['1', '1', '1'], ['1', 1, true]],
  ['a set', z.set(z.number()), ['1', '1'], new Set([1])],
  ['a list inside itself', nested, 'x', FAILS],
  ['a repeated key', z.string(), ['a', 'b'], FAILS],
  ['a repeated key under coerce', z.coerce.string(), ['a', 'b'], FAILS],
  ['coerce', z.coerce.number(), '0x10', 16],
  ['stringbool', z.stringbool(), 'enabled', true],
  ['an empty stringbool', z.stringbool().default(true), '', true],
  ['an empty word of stringbool', z.stringbool({ truthy: [''] }), '', true],
  ['unknown', z.unknown(), ['1', ''], ['1', '']],
  ['zod/mini', mini.object({ a: mini.optional(mini.array(mini.int())) }), { a: '1' }, { a: [1] }],
]

test.each(CASES)('%s', (_, schema, text, expected) => {
  expect(read(schema, text)).toEqual(expected)
})

test("choosing an option runs none of the app's code", () => {
  let calls = 0
  expect(read(z.union([z.number().refine(() => ++calls), z.string()]), '5')).toBe(5)
  expect(calls).toBe(1)
})

test('a value survives being written as text', () => {
  const schema = z.object({ n: z.number(), i: z.bigint(), b: z.boolean(), d: z.date(), s: z.string() })
  const values = fc.record({
    n: fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0),
    i: fc.bigInt(),
    b: fc.boolean(),
    d: fc.date({ min: new Date('0001-01-01'), max: new Date('9999-01-01'), noInvalidDate: true }),
    s: fc.string({ unit: 'binary' }),
  })
  fc.assert(
    fc.property(values, (value) => {
      const { n, i, b, d, s } = value
      expect(read(schema, { n: `${n}`, i: `${i}`, b: `${b}`, d: d.toISOString(), s })).toEqual(value)
    }),
    SEEDED,
  )
})

test('no text makes a converter throw or change its input', () => {
  const text = fc.oneof(fc.string(), fc.stringMatching(/^\d{4}-\d\d-\d\d(T\d\d:\d\d)?$/), fc.constantFrom('', '1', '2'))
  const field = fc.oneof(text, fc.array(text))
  const input = fc.oneof(field, fc.dictionary(fc.constantFrom('a', 'v', 'x', 'k', '__proto__'), field))
  fc.assert(
    fc.property(input, (value) => {
      const before = JSON.stringify(value)
      for (const [, schema] of CASES) converterFor(schema)(value)
      expect(JSON.stringify(value)).toBe(before)
    }),
    SEEDED,
  )
})
