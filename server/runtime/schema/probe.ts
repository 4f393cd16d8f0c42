import * as z from 'zod/mini'
import { checkPrivateParts } from '../errors/moved.ts'
import { boundedCheckerFor } from './bounded.ts'
import { checkerFor, type Checked } from './check.ts'
import { converterFor } from './convert.ts'
import { isOptional } from './facts.ts'
import { isSelfContained, type Zod } from './zod.ts'

/** Throws if the installed zod keeps elsewhere what this folder reads of a schema. */
export function checkZod(): void {
  const issues = (schema: Zod, value: unknown): number => (checkerFor(schema)(value) as Checked).issues.length
  const converts = (schema: Zod, text: unknown, value: unknown): boolean =>
    JSON.stringify(converterFor(schema)(text)) === JSON.stringify(value)
  const isCutShort = (schema: Zod): boolean =>
    (boundedCheckerFor(z.tuple([schema]))([Array(200).fill('')], Infinity, {}) as Checked).issues.length === 101
  checkPrivateParts('zod', '4.6', {
    'how a schema is run': () => issues(z.int(), 1) === 0 && issues(z.int(), 'a') === 1,
    "a schema's definition": () => converts(z.object({ a: z.array(z.int()) }), { a: '1' }, { a: [1] }),
    "an enum's values": () => converts(z.enum({ a: 1 }), '1', 1),
    "a discriminated union's tags": () =>
      converts(z.discriminatedUnion('a', [z.object({ a: z.literal(1) })]), { a: '1' }, { a: 1 }),
    'the class of z.instanceof()': () => z.instanceof(Blob)._zod.bag.Class === Blob,
    'how an intersection fails': () => issues(z.intersection(z.string(), z.string().check(z.trim())), ' ') === 1,
    'what marks a schema as optional': () => isOptional(z.optional(z.string().check(z.refine(Boolean)))),
    'what marks a refinement': () => !isSelfContained(z.string().check(z.refine(Boolean))),
    'how a schema is copied': () => isCutShort(z.array(z.int())),
    "where a schema's own checks run": () => isCutShort(z.array(z.int()).check(z.minLength(1))),
    'where a lazy schema keeps what it stands for': () => isCutShort(z.lazy(() => z.array(z.int()))),
  })
}
