import { formConverterFor } from '../schema/convert.ts'
import { emptyRecord } from '../schema/record.ts'
import type { Schema } from '../schema/schema.ts'
import { isZod } from '../schema/zod.ts'

export type Field = [name: string, value: string | File, isEmptyFile?: true]

/** Makes of a form's or a query's fields what a schema expects. */
export function fieldsConverterFor(schema: Schema): (fields: Field[]) => unknown {
  const convert = formConverterFor(schema)
  if (isZod(schema)) return (fields) => convert(fields, group(fields))
  return (fields) => {
    // Another library may not say which of its fields are files.
    const sent = fields.filter(([, , isEmptyFile]) => !isEmptyFile)
    return convert(sent, group(sent))
  }
}

/** Fields by name. A repeated name gives a list. */
export function group(fields: Field[]): Record<string, unknown> {
  const record = emptyRecord<Field[1] | Field[1][]>()
  for (const [name, value] of fields) {
    const earlier = record[name]
    if (Array.isArray(earlier)) earlier.push(value)
    else if (name !== '__proto__') record[name] = earlier === undefined ? value : [earlier, value]
  }
  return record
}
