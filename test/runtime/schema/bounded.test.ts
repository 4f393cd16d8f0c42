import fc from 'fast-check'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { boundedCheckerFor } from '../../../server/runtime/schema/bounded.ts'
import { checkerFor, problemsOf, type Checked } from '../../../server/runtime/schema/check.ts'

const LARGE = 100_000
const checkLarge = async (schema: z.ZodType, value: unknown, owner = {}) =>
  boundedCheckerFor(schema, 'the body')(value, LARGE, owner)
const many = <T>(length: number, make: (index: number) => T) => Array.from({ length }, (_, index) => make(index))

const { schemas } = fc.letrec<{ schemas: z.ZodType }>((tie) => {
  const wrap = (make: (one: z.ZodType, other: z.ZodType) => z.ZodType) =>
    fc.tuple(tie('schemas'), tie('schemas')).map(([one, other]) => make(one, other))
  return {
    schemas: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom<z.ZodType>(z.int(), z.int().min(1), z.string().trim(), z.any(), z.null(), z.json()),
      wrap((one) => z.array(one).max(2)),
      wrap((one, other) => z.tuple([one, other.optional()])),
      wrap((one, other) => z.object({ a: one.exactOptional(), b: other.default(7) })),
      wrap((one) => z.strictObject({ a: one })),
      wrap((one, other) => z.object({ a: one.optional() }).catchall(other)),
      wrap((one) => z.record(z.string().regex(/[a1]/), one)),
      wrap((one, other) => z.union([one, other])),
      wrap((one, other) => z.xor([one, other])),
      wrap((one, other) => z.intersection(one, other)),
      wrap((one) => one.catch('caught')),
      wrap((one) => one.refine(async (value) => value !== 0)),
      wrap((one, other) => one.transform((value) => value).pipe(other)),
      wrap((one) => z.lazy(() => one.readonly())),
    ),
  }
})
const { values } = fc.letrec<{ values: unknown }>((tie) => ({
  values: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(0, 1, 'a', ' a', null),
    fc.array(tie('values'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom('a', 'b', '1000'), tie('values'), { noNullPrototype: true }),
  ),
}))

test('large input gets the outcome that zod gives', async () => {
  const outcome = ({ value, issues }: Checked) =>
    issues.length > 0 ? new Set(problemsOf(issues).map(({ field, message }) => `${field}: ${message}`)) : { value }
  const property = fc.asyncProperty(schemas, fc.array(values, { minLength: 8 }), async (schema, samples) => {
    for (const value of samples) {
      const expected = await checkerFor(schema)(structuredClone(value))
      // zod gives up all else there.
      fc.pre(!expected.issues[0]?.message?.includes('two sides'))
      expect(outcome(await checkLarge(schema, structuredClone(value)))).toEqual(outcome(expected))
    }
  })
  await fc.assert(property, { seed: 14, numRuns: 400 })
})

test.each([
  ['a list', (item: z.ZodType) => z.array(item), many(3000, Number)],
  ['a record', (item: z.ZodType) => z.record(z.string(), item), Object.fromEntries(many(3000, (i) => [`k${i}`, i]))],
])('async checks of %s run once each, 500 at a time', async (_, collect, value) => {
  let [running, most, calls] = [0, 0, 0]
  const item = z.int().transform(async (n) => {
    most = Math.max(most, ++running)
    calls++
    await new Promise(setImmediate)
    running--
    return n
  })
  expect(await checkLarge(collect(item), value)).toMatchObject({ value, issues: [] })
  expect([most, calls]).toEqual([500, 3000])
})

test('no more checks start once the request is given up, or one has thrown', async () => {
  const owner: { interruption?: Error } = {}
  let calls = 0
  const leave = z.int().refine(async () => (calls++, (owner.interruption = new Error('left'))))
  await expect(checkLarge(z.array(leave), many(3000, Number), owner)).rejects.toThrow('left')
  const fail = z.int().refine(() => (calls++, Promise.reject(new Error('down'))))
  await expect(checkLarge(z.array(fail), many(3000, Number))).rejects.toThrow('down')
  expect(calls).toBe(1000)
})

test('no transform sees items that were left unchecked', async () => {
  const schema = z.array(z.strictObject({})).transform(() => expect.unreachable())
  expect(problemsOf((await checkLarge(schema, [...many(200, () => ({ a: 1 })), null])).issues)).toHaveLength(100)
})

test('a value that holds itself is refused', async () => {
  const value: unknown[] = []
  value.push(value)
  await expect(checkLarge(z.json(), value)).rejects.toThrow('512 levels')
})

test('sides of an intersection that disagree are an error of the input', async () => {
  for (const other of [z.string(), z.string().refine(async () => true)]) {
    const { issues } = await checkerFor(z.string().trim().and(other))(' a')
    expect(problemsOf(issues)).toEqual([{ field: '', message: expect.stringContaining('intersection') }])
  }
})
