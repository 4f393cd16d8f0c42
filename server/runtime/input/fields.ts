import { emptyRecord } from '../schema/record.ts'

export type Field = [name: string, value: string | File]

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
