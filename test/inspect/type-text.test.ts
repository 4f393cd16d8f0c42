import { expect, test } from 'vitest'
import { z } from 'zod'
import { sampleOf, typeText } from '../../server/inspect/type-text.ts'
import { Components } from '../../server/runtime/openapi/components.ts'

const Node: z.ZodType = z.object({ next: z.lazy(() => Node) }).meta({ id: 'Node' })

test.each<[z.ZodType, string, unknown]>([
  [z.int().min(1).describe('How\nmany'), 'integer  // ≥ 1, How many', 1],
  [z.array(z.enum(['a', 'b'])), 'Array<"a" | "b">', []],
  [z.tuple([z.string().nullable(), z.file()]), '[string | null, File]', []],
  [z.record(z.string(), z.boolean()), '{\n  [key: string]: boolean\n}', {}],
  [z.object({ key: z.string().default('secret') }), '{\n  key?: string  // has a default\n}', {}],
  [Node, 'Node {\n  next: Node\n}', { next: null }],
])('schema %# reads as a type, and has a sample', (schema, text, sample) => {
  const components = new Components()
  const json = components.convert(schema, 'input')
  expect([typeText(json, components, false), sampleOf(json, components)]).toEqual([text, sample])
})
