import { isStandard, type Standard } from './standard.ts'
import { isZod, type Zod } from './zod.ts'

/** What `route()` takes. A zod schema is a Standard Schema too, but is read and run as zod's. */
export type Schema = Zod | Standard

export function isSchema(value: unknown): value is Schema {
  return isZod(value) || isStandard(value)
}
